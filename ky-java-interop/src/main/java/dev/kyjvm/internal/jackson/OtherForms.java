package dev.kyjvm.internal.jackson;

import dev.kyjvm.internal.bridge.Unbound;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes a value that does not have the usual form of its type, but is right for this mapper. It may be told to coerce
 * it, or it may write the value so itself, as it does with "NaN".
 */
final class OtherForms implements Predicate<byte[]> {
    private final Place place;
    private final Map<String, Boolean> coerced = new ConcurrentHashMap<>();
    private volatile @Nullable Deserializer known;

    OtherForms(Place place) {
        this.place = place;
    }

    @Override
    public boolean test(byte[] json) {
        Deserializer reader = known == null ? place.deserializer() : known;
        known = reader;
        if (reader == null) {
            return false;
        }
        if (json[0] == 'n') {
            return reader.kind() == Deserializer.Kind.CUSTOM && reader.replacesNull();
        }
        try {
            Object value = reader.bind(json);
            boolean isScalar = json[0] != '[' && json[0] != '{';
            return (isScalar && Arrays.equals(reader.write(value), json))
                    || coerced.computeIfAbsent(inputShape(json), reader::isToldToCoerce);
        } catch (Unbound refused) {
            return false;
        }
    }

    /** The name of its CoercionInputShape. */
    private static String inputShape(byte[] json) {
        return switch (json[0]) {
            case '"' -> isHollow(json) ? "EmptyString" : "String";
            case '[' -> isHollow(json) ? "EmptyArray" : "Array";
            case '{' -> isHollow(json) ? "EmptyObject" : "Object";
            case 't', 'f' -> "Boolean";
            default -> isWhole(json) ? "Integer" : "Float";
        };
    }

    private static boolean isHollow(byte[] json) {
        for (int i = 1; i < json.length - 1; i++) {
            if (json[i] < 0 || json[i] > ' ') {
                return false;
            }
        }
        return true;
    }

    private static boolean isWhole(byte[] number) {
        for (byte b : number) {
            if (b == '.' || b > '9') {
                return false;
            }
        }
        return true;
    }
}
