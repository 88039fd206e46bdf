package dev.kyjvm.internal.bridge;

import dev.kyjvm.internal.collections.Recent;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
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

    List<Property> properties = Collections.emptyList();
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
        shape.properties = properties;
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
        Shape shape = object(properties, takesAnyProperty);
        shape.probe = probe;
        return shape;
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
