package dev.kyjvm.internal.jackson;

import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.bridge.Dependencies;
import dev.kyjvm.internal.bridge.Shape;
import dev.kyjvm.internal.bridge.TypeReader;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.TypeRef;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The codec of either Jackson: it checks a reply against its type, and then binds it. */
public final class MapperCodec implements JsonCodec {
    private final Supplier<Mapper> maker;
    private final Map<Type, TypeReader> readers = new ConcurrentHashMap<>();
    private volatile @Nullable Mapper mapper;

    /** The mapper is made at first use, so that a program that has no JSON does not load Jackson. */
    public MapperCodec(Supplier<Mapper> maker) {
        this.maker = maker;
    }

    @Override
    public byte[] write(@Nullable Object value, TypeRef<?> type, Request request) throws IOException {
        return mapper().write(value, type.type());
    }

    @Override
    public @Nullable Object read(byte[] json, TypeRef<?> type, Response response) throws IOException {
        return reader(type).read(json, TypeReader.Mode.CHECKED);
    }

    @Override
    public @Nullable Object readStrictly(byte[] json, TypeRef<?> type, Response response) throws IOException {
        return reader(type).read(json, TypeReader.Mode.STRICT);
    }

    @Override
    public @Nullable Object readUnchecked(byte[] json, TypeRef<?> type, Response response) throws IOException {
        return reader(type).read(json, TypeReader.Mode.UNCHECKED);
    }

    /** A Jackson that is too old, or a type that mixes both, shows here, before a request has had its effects. */
    @Override
    public void checkReadable(TypeRef<?> type) {
        var unused = reader(type);
    }

    private TypeReader reader(TypeRef<?> type) {
        return readers.computeIfAbsent(type.type(), key -> Dependencies.explaining(() -> newReader(mapper(), key)));
    }

    private Mapper mapper() {
        Mapper known = mapper;
        if (known == null) {
            known = Dependencies.explaining(maker);
            mapper = known;
        }
        return known;
    }

    private static TypeReader newReader(Mapper mapper, Type type) {
        TypeReader.Binder binder = mapper.binder(type);
        Shape.Slot root = new JacksonShapes().slot(mapper.place(type), Nullness.UNKNOWN);
        return new TypeReader(root, binder, mapper.isLenient(), mapper.takesRepeatedKeys());
    }
}
