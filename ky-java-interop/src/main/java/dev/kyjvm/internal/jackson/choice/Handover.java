package dev.kyjvm.internal.jackson.choice;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.internal.jackson.Mapper;
import dev.kyjvm.json.JsonDocument;
import java.io.IOException;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * What one Jackson does where it meets a class that is made for the other. No declared type shows such a class inside a
 * list, a map or an Object property, or as a subtype that a reply names by its class.
 */
final class Handover {
    private final Predicate<Class<?>> needsOtherJackson;
    private final Supplier<Mapper> other;
    private final String othersCodec;

    Handover(Predicate<Class<?>> needsOtherJackson, Supplier<Mapper> other, String othersCodec) {
        this.needsOtherJackson = needsOtherJackson;
        this.other = other;
        this.othersCodec = othersCodec;
    }

    boolean appliesTo(Class<?> type) {
        return needsOtherJackson.test(type);
    }

    /** The value as the other Jackson writes it, with the type id that its class asks for. */
    String json(Object value) throws IOException {
        return new String(other.get().write(value, Object.class), UTF_8);
    }

    String mapKey(Object key) throws IOException {
        Object written = JsonDocument.of(json(Collections.singletonMap(key, 0))).value();
        return String.valueOf(((Map<?, ?>) Objects.requireNonNull(written))
                .keySet()
                .iterator()
                .next());
    }

    /** Reading is not handed over, since the first Jackson has taken the type id by then. */
    String refusalToRead(Class<?> type) {
        return type.getName() + " is made for another Jackson than the type that holds it: set the codec "
                + othersCodec;
    }
}
