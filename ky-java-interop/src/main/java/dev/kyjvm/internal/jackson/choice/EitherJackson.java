package dev.kyjvm.internal.jackson.choice;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kyjvm.internal.bridge.TypeReader;
import dev.kyjvm.internal.jackson.Mapper;
import dev.kyjvm.internal.jackson.Place;
import dev.kyjvm.internal.jackson.v2.Jackson2Mapper;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The default mappers of both Jacksons as one: Jackson 3 for the types that are made for it, and Jackson 2 for the
 * rest.
 */
final class EitherJackson implements Mapper {
    private final ObjectMapper introspector = Jackson2Mapper.defaults().build();
    private final Map<Type, VersionDetector.MadeFor> versionByType = new ConcurrentHashMap<>();
    private final Mapper jackson2;
    private @Nullable Mapper jackson3;

    private EitherJackson() {
        Handover toJackson3 = new Handover(
                type -> madeFor(type) == VersionDetector.MadeFor.JACKSON_3, this::jackson3, "Jackson3Codec");
        jackson2 = Jackson2Handover.mapper(toJackson3);
    }

    static Mapper create() {
        return new EitherJackson();
    }

    @Override
    public byte[] write(@Nullable Object value, Type type) throws IOException {
        return mapperFor(type == Object.class && value != null ? value.getClass() : type)
                .write(value, type);
    }

    @Override
    public TypeReader.Binder binder(Type type) {
        return mapperFor(type).binder(type);
    }

    @Override
    public Place place(Type type) {
        return mapperFor(type).place(type);
    }

    @Override
    public boolean isLenient() {
        return false;
    }

    @Override
    public boolean takesRepeatedKeys() {
        return true;
    }

    private Mapper mapperFor(Type type) {
        return switch (madeFor(type)) {
            case ANY, JACKSON_2 -> jackson2;
            case BOTH, JACKSON_3 -> jackson3();
        };
    }

    private VersionDetector.MadeFor madeFor(Type type) {
        return versionByType.computeIfAbsent(type, key -> VersionDetector.of(key, introspector));
    }

    private synchronized Mapper jackson3() {
        if (jackson3 == null) {
            Handover toJackson2 = new Handover(
                    type -> madeFor(type) == VersionDetector.MadeFor.JACKSON_2, () -> jackson2, "JacksonCodec");
            jackson3 = Jackson3Handover.mapper(toJackson2);
        }
        return jackson3;
    }
}
