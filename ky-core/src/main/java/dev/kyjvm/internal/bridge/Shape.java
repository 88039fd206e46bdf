package dev.kyjvm.internal.bridge;

import dev.kyjvm.internal.collections.Recent;
import dev.kyjvm.internal.format.json.JsonScanner;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The JSON that a type takes. Each codec describes its types so, and one check then serves both languages. */
public final class Shape {
    public static final Shape ANY = opaque("any value", null);
    public static final Shape STRING = new Shape(Kind.STRING, "a string");
    public static final Shape BOOLEAN = new Shape(Kind.BOOLEAN, "a boolean");
    public static final Shape BYTE = integer("an 8-bit integer", Byte.MIN_VALUE, Byte.MAX_VALUE);
    public static final Shape SHORT = integer("a 16-bit integer", Short.MIN_VALUE, Short.MAX_VALUE);
    public static final Shape INT = integer("a 32-bit integer", Integer.MIN_VALUE, Integer.MAX_VALUE);
    public static final Shape LONG = integer("a 64-bit integer", Long.MIN_VALUE, Long.MAX_VALUE);
    public static final Shape BIG_INTEGER = new Shape(Kind.INTEGER, "an integer");
    public static final Shape FLOAT = number("a 32-bit number", Float.MAX_VALUE);
    public static final Shape DOUBLE = number("a number", Double.MAX_VALUE);
    public static final Shape BIG_DECIMAL = number("a number", Double.POSITIVE_INFINITY);

    /** A number without an exponent that is no longer than this is finite, even as a float. */
    static final int LONGEST_SMALL_NUMBER = 38;

    enum Kind {
        STRING,
        BOOLEAN,
        INTEGER,
        NUMBER,
        ARRAY,
        MAP,
        OBJECT,
        UNION,
        OPAQUE
    }

    final Kind kind;
    final String expected;

    @Nullable
    BigInteger least;

    @Nullable
    BigInteger most;

    double largest;

    @Nullable
    Slot content;

    Property[] properties = {};
    /** A bit for each of the first 64 properties that is required. */
    long required;

    boolean takesAnyProperty;
    String discriminator = "";
    Function<String, @Nullable Shape> variants = name -> null;
    /** Where there is one, the codec decides on values that are not of this kind. */
    @Nullable
    Probe probe;

    /** Asks the codec whether it takes this JSON. That binds it, so it is for finding mistakes only. */
    public interface Probe {
        @Nullable
        Object bind(byte[] json) throws Unbound;
    }

    /** Whether a class gives a property a value of its own, where this object has null or nothing for it. */
    public interface Fallback {
        Fallback NONE = (object, isNull) -> false;

        boolean applies(Supplier<byte[]> object, boolean isNull);
    }

    /** A place for a value. Its shape is worked out at first use, since a type may contain itself. */
    public static final class Slot {
        final boolean nullable;
        final Predicate<byte[]> alsoTakes;
        private final Supplier<Shape> describe;
        private volatile @Nullable Shape shape;

        public Slot(boolean nullable, Supplier<Shape> describe) {
            this(nullable, describe, json -> false);
        }

        /** The predicate is asked about a value that does not fit the shape, and may still be right for the codec. */
        public Slot(boolean nullable, Supplier<Shape> describe, Predicate<byte[]> alsoTakes) {
            this.nullable = nullable;
            this.alsoTakes = alsoTakes;
            this.describe = describe;
        }

        Shape shape() {
            Shape known = shape;
            if (known == null) {
                known = describe.get();
                shape = known;
            }
            return known;
        }
    }

    /** A property, with its name first and then any others that it answers to. */
    public static final class Property {
        final List<String> names;
        final byte[] nameBytes;
        final @Nullable WrittenKey key;
        final boolean required;
        final Slot slot;
        final Fallback fallback;

        public Property(List<String> names, boolean required, Slot slot) {
            this(names, required, slot, Fallback.NONE);
        }

        public Property(List<String> names, boolean required, Slot slot, Fallback fallback) {
            this.fallback = fallback;
            this.names = names;
            this.nameBytes = names.get(0).getBytes(StandardCharsets.UTF_8);
            this.key = WrittenKey.of(names.get(0));
            this.required = required;
            this.slot = slot;
        }
    }

    private Shape(Kind kind, String expected) {
        this.kind = kind;
        this.expected = expected;
    }

    public static Shape unsigned(int bits) {
        Shape shape = new Shape(Kind.INTEGER, "an unsigned " + bits + "-bit integer");
        shape.least = BigInteger.ZERO;
        shape.most = BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE);
        return shape;
    }

    /** A string of which the codec takes only some, as for a character. */
    public static Shape string(String expected, Probe probe) {
        Shape shape = new Shape(Kind.STRING, expected);
        shape.probe = probe;
        return shape;
    }

    /** A type that reads itself. */
    public static Shape opaque(String expected, @Nullable Probe probe) {
        Shape shape = new Shape(Kind.OPAQUE, expected);
        shape.probe = probe;
        return shape;
    }

    public static Shape array(Slot items) {
        Shape shape = new Shape(Kind.ARRAY, "an array");
        shape.content = items;
        return shape;
    }

    public static Shape map(Slot values) {
        Shape shape = new Shape(Kind.MAP, "an object");
        shape.content = values;
        return shape;
    }

    public static Shape object(List<Property> properties, boolean takesAnyProperty) {
        Shape shape = new Shape(Kind.OBJECT, "an object");
        shape.properties = properties.toArray(new Property[0]);
        for (int i = 0; i < Math.min(properties.size(), Long.SIZE); i++) {
            shape.required |= properties.get(i).required ? 1L << i : 0;
        }
        shape.takesAnyProperty = takesAnyProperty;
        return shape;
    }

    /** An object whose discriminator names its shape. The probe decides on all else, as there may be a default. */
    public static Shape union(String discriminator, Function<String, Optional<Shape>> variants, Probe probe) {
        Recent<String, Optional<Shape>> known = new Recent<>(1024);
        Shape shape = new Shape(Kind.UNION, "an object");
        shape.discriminator = discriminator;
        shape.variants = name -> name.length() > 1000
                ? null
                : known.computeIfAbsent(name, variants).orElse(null);
        shape.probe = probe;
        return shape;
    }

    /** This object, or any other value that the probe takes. */
    public Shape orWhatever(Probe probe) {
        Shape shape = object(Arrays.asList(properties), takesAnyProperty);
        shape.probe = probe;
        return shape;
    }

    /** Whether this integer shape has room for the whole number that lies there. */
    boolean isInRange(byte[] json, int start, int end) {
        int length = end - start;
        if (least == null || most == null) {
            return true;
        }
        // Three bits hold less than one digit, so most numbers need no arithmetic.
        if (json[start] != '-' && 10 * length < 3 * most.bitLength()) {
            return true;
        }
        BigInteger value =
                length > 21 ? null : new BigInteger(new String(json, start, length, StandardCharsets.US_ASCII));
        return value != null && value.compareTo(least) >= 0 && value.compareTo(most) <= 0;
    }

    /**
     * The property that the scanner's latest key names, or -1. Servers mostly send properties in the order of their
     * declaration, so the search starts at the likely one.
     */
    int indexOfKey(JsonScanner scanner, int likely) {
        int count = properties.length;
        boolean hasOtherSpellings = scanner.escaped;
        for (int i = 0; i < count; i++) {
            int index = likely + i < count ? likely + i : likely + i - count;
            if (scanner.hasText(properties[index].nameBytes)) {
                return index;
            }
            hasOtherSpellings |= properties[index].names.size() > 1;
        }
        String key = hasOtherSpellings ? scanner.text() : null;
        for (int i = 0; key != null && i < count; i++) {
            if (properties[i].names.contains(key)) {
                return i;
            }
        }
        return -1;
    }

    private static Shape integer(String expected, long least, long most) {
        Shape shape = new Shape(Kind.INTEGER, expected);
        shape.least = BigInteger.valueOf(least);
        shape.most = BigInteger.valueOf(most);
        return shape;
    }

    private static Shape number(String expected, double largest) {
        Shape shape = new Shape(Kind.NUMBER, expected);
        shape.largest = largest;
        return shape;
    }
}
