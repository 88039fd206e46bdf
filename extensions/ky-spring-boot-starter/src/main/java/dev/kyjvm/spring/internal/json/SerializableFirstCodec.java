package dev.kyjvm.spring.internal.json;

import dev.kyjvm.dsl.KotlinxCodec;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.interop.JacksonCodec;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.TypeRef;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import kotlinx.serialization.Serializable;
import kotlinx.serialization.json.Json;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.ResolvableType;

/**
 * Gives {@code @Serializable} classes to kotlinx.serialization and all others to Jackson, as Spring's own converters do.
 * Jackson would ignore a {@code @SerialName}.
 */
final class SerializableFirstCodec implements JsonCodec {
    private final JsonCodec kotlinx;
    private final JsonCodec jackson;

    private SerializableFirstCodec(JsonCodec kotlinx, JsonCodec jackson) {
        this.kotlinx = kotlinx;
        this.jackson = jackson;
    }

    static @Nullable JsonCodec find(BeanFactory beans, @Nullable JsonCodec jackson) {
        Json json = ApplicationCodec.choose(beans.getBeanProvider(Json.class), any -> true)
                .orElse(null);
        if (json == null && jackson == null) {
            return null;
        }
        return new SerializableFirstCodec(
                json == null ? KotlinxCodec.Companion.create() : KotlinxCodec.Companion.of(json),
                jackson == null ? JacksonCodec.create() : jackson);
    }

    @Override
    public byte[] write(@Nullable Object value, TypeRef<?> type, Request request) throws IOException {
        return (holdsSerializable(value) ? kotlinx : codecOf(type)).write(value, type, request);
    }

    @Override
    public @Nullable Object read(byte[] json, TypeRef<?> type, Response response) throws IOException {
        return codecOf(type).read(json, type, response);
    }

    @Override
    public @Nullable Object readStrictly(byte[] json, TypeRef<?> type, Response response) throws IOException {
        return codecOf(type).readStrictly(json, type, response);
    }

    @Override
    public @Nullable Object readUnchecked(byte[] json, TypeRef<?> type, Response response) throws IOException {
        return codecOf(type).readUnchecked(json, type, response);
    }

    @Override
    public void checkReadable(TypeRef<?> type) {
        codecOf(type).checkReadable(type);
    }

    private JsonCodec codecOf(TypeRef<?> type) {
        return isSerializable(ResolvableType.forType(type.type())) ? kotlinx : jackson;
    }

    /** A collection, map or array goes by its items. */
    private static boolean isSerializable(ResolvableType type) {
        Class<?> raw = type.toClass();
        if (raw.isAnnotationPresent(Serializable.class)) {
            return true;
        }
        if (type.isArray()) {
            return isSerializable(type.getComponentType());
        }
        boolean isContainer = Collection.class.isAssignableFrom(raw) || Map.class.isAssignableFrom(raw);
        return isContainer && Arrays.stream(type.getGenerics()).anyMatch(SerializableFirstCodec::isSerializable);
    }

    /** A body may be declared as {@code Any}, or as a collection of that. */
    private static boolean holdsSerializable(@Nullable Object value) {
        if (value == null) {
            return false;
        }
        Collection<?> items =
                value instanceof Map<?, ?> map ? map.values() : value instanceof Collection<?> all ? all : List.of();
        return value.getClass().isAnnotationPresent(Serializable.class)
                || items.stream().anyMatch(SerializableFirstCodec::holdsSerializable);
    }
}
