package dev.kyjvm.internal.jackson;

import dev.kyjvm.internal.bridge.Unbound;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Accepts JSON that does not have the usual form of its type, but is right for this mapper. The mapper may be
 * configured to coerce that form, or may write it itself, as it writes the string "NaN" for a double.
 */
final class AlternativeForms implements Predicate<byte[]> {
    private final Place place;
    private final Map<String, Boolean> isCoercedByShape = new ConcurrentHashMap<>();
    private volatile @Nullable Deserializer cachedDeserializer;

    AlternativeForms(Place place) {
        this.place = place;
    }

    @Override
    public boolean test(byte[] json) {
        Deserializer reader = cachedDeserializer == null ? place.deserializer() : cachedDeserializer;
        cachedDeserializer = reader;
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
                    || isCoercedByShape.computeIfAbsent(inputShape(json), reader::isToldToCoerce);
        } catch (Unbound refused) {
            return false;
        }
    }

    /** The name of Jackson's CoercionInputShape for this JSON. */
    private static String inputShape(byte[] json) {
        return switch (json[0]) {
            case '"' -> isBlankInside(json) ? "EmptyString" : "String";
            case '[' -> isBlankInside(json) ? "EmptyArray" : "Array";
            case '{' -> isBlankInside(json) ? "EmptyObject" : "Object";
            case 't', 'f' -> "Boolean";
            default -> isInteger(json) ? "Integer" : "Float";
        };
    }

    private static boolean isBlankInside(byte[] json) {
        for (int i = 1; i < json.length - 1; i++) {
            if (json[i] < 0 || json[i] > ' ') {
                return false;
            }
        }
        return true;
    }

    private static boolean isInteger(byte[] number) {
        for (byte b : number) {
            if (b == '.' || b > '9') {
                return false;
            }
        }
        return true;
    }
}
