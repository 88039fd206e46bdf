package dev.kyjvm.internal.bridge;

import dev.kyjvm.internal.json.JsonPaths;
import dev.kyjvm.internal.json.JsonScanner;
import dev.kyjvm.internal.json.Subject;
import dev.kyjvm.internal.options.Settings;
import dev.kyjvm.json.JsonMismatchException;
import dev.kyjvm.json.Violation;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Holds JSON against a shape in one pass over its bytes, which allocates next to nothing while all is well. */
public final class ShapeCheck {
    private final JsonScanner scanner;
    private final boolean strict;
    private final boolean probing;
    private final List<Violation> violations = new ArrayList<>(0);
    /** The path so far: an index, or the complement of where a key starts. */
    private int[] steps = new int[8];

    private int depth;

    /** A codec's own reading. */
    public interface Binder {
        @Nullable
        Object bind() throws Unbound;
    }

    /** The codec did not take the JSON at these steps, each a key or an index. */
    public static final class Unbound extends Exception {
        private static final long serialVersionUID = 1L;

        private final transient List<?> steps;

        public Unbound(List<?> steps, String expected) {
            super(expected, null, false, false);
            this.steps = steps;
        }
    }

    private ShapeCheck(byte[] json, boolean strict, boolean probing) {
        this.scanner = new JsonScanner(json);
        this.strict = strict;
        this.probing = probing;
    }

    /**
     * Checks and then binds. A lenient codec takes more than its shapes say, so they only explain its failures.
     *
     * @throws JsonMismatchException with every violation that can be found
     */
    public static @Nullable Object read(byte[] json, Shape.Slot root, boolean strict, boolean lenient, Binder binder)
            throws IOException {
        Unbound unbound = null;
        if (lenient || new ShapeCheck(json, strict, false).run(root).isEmpty()) {
            try {
                return binder.bind();
            } catch (Unbound failure) {
                unbound = failure;
            }
        }
        List<Violation> found = new ShapeCheck(json, strict, true).run(root);
        if (found.isEmpty() && unbound != null) {
            found.add(JsonPaths.violation(json, unbound.steps, String.valueOf(unbound.getMessage())));
        }
        throw new JsonMismatchException(found);
    }

    private List<Violation> run(Shape.Slot root) throws IOException {
        check(root);
        scanner.end();
        return violations;
    }

    private void check(Shape.Slot slot) throws IOException {
        if (slot.nullable && scanner.peek() == 'n') {
            scanner.skipValue();
        } else {
            check(slot.shape(), null);
        }
    }

    private void check(Shape shape, @Nullable String discriminator) throws IOException {
        int first = scanner.peek();
        int start = scanner.position;
        if (first == '[' && shape.kind == Shape.Kind.ARRAY) {
            checkItems(Objects.requireNonNull(shape.content));
        } else if (first == '{' && (shape.kind == Shape.Kind.OBJECT || shape.kind == Shape.Kind.MAP)) {
            checkMembers(shape, discriminator);
        } else if (first == '{' && shape.kind == Shape.Kind.UNION) {
            checkVariant(shape);
        } else if (!fits(shape, first, start) || (probing && isRefusedByCodec(shape, start))) {
            report(shape.expected, start);
        }
    }

    private boolean fits(Shape shape, int first, int start) throws IOException {
        boolean isOpaque = shape.kind == Shape.Kind.OPAQUE || (shape.kind == Shape.Kind.OBJECT && shape.probe != null);
        if (first == '-' || (first >= '0' && first <= '9')) {
            boolean whole = scanner.skipNumber();
            return isOpaque
                    || (shape.kind == Shape.Kind.INTEGER && whole && isInRange(shape, start))
                    || (shape.kind == Shape.Kind.NUMBER && isFinite(shape, start));
        }
        scanner.skipValue();
        return switch (shape.kind) {
            case STRING -> first == '"';
            case BOOLEAN -> first == 't' || first == 'f';
            default -> isOpaque && first != 'n';
        };
    }

    private boolean isInRange(Shape shape, int start) {
        int length = scanner.position - start;
        if (shape.least == null || shape.most == null) {
            return true;
        }
        // Three bits hold less than one digit, so most numbers need no arithmetic.
        if (scanner.json[start] != '-' && 10 * length < 3 * shape.most.bitLength()) {
            return true;
        }
        BigInteger value = length > 21 ? null : new BigInteger(literal(start));
        return value != null && value.compareTo(shape.least) >= 0 && value.compareTo(shape.most) <= 0;
    }

    private boolean isFinite(Shape shape, int start) {
        boolean mayBeLarge = scanner.position - start > 38;
        for (int i = start; i < scanner.position; i++) {
            mayBeLarge |= scanner.json[i] > '9';
        }
        return !mayBeLarge
                || Math.abs(
                                shape == Shape.FLOAT
                                        ? Float.parseFloat(literal(start))
                                        : Double.parseDouble(literal(start)))
                        <= shape.largest;
    }

    private boolean isRefusedByCodec(Shape shape, int start) {
        return shape.probe != null
                && violations.size() < Subject.MOST_VIOLATIONS
                && !shape.probe.test(Arrays.copyOfRange(scanner.json, start, scanner.position));
    }

    private void checkItems(Shape.Slot items) throws IOException {
        int index = 0;
        for (boolean more = scanner.enter(']'); more; more = scanner.more(']')) {
            push(index++);
            check(items);
            depth--;
        }
    }

    private void checkMembers(Shape shape, @Nullable String discriminator) throws IOException {
        List<Shape.Property> properties = shape.properties;
        long seen = 0;
        BitSet seenBeyond = properties.size() > Long.SIZE ? new BitSet() : null;
        int index = -1;
        for (boolean more = scanner.enter('}'); more; more = scanner.more('}')) {
            push(~scanner.position);
            scanner.skipKey();
            int found = find(properties, index + 1);
            if (found >= 0) {
                index = found;
                seen |= found < Long.SIZE ? 1L << found : 0;
                if (seenBeyond != null) {
                    seenBeyond.set(found);
                }
                check(properties.get(found).slot);
            } else if (shape.content != null) {
                check(shape.content);
            } else {
                if (strict && !shape.takesAnyProperty && !scanner.text().equals(discriminator)) {
                    report("no such property", scanner.position);
                }
                scanner.skipValue();
            }
            depth--;
        }
        for (int i = 0; i < properties.size(); i++) {
            Shape.Property property = properties.get(i);
            if (property.required
                    && !(seenBeyond == null ? (seen & (1L << i)) != 0 : seenBeyond.get(i))
                    && !property.names.get(0).equals(discriminator)) {
                reportAt(property.names.get(0), property.slot.shape().expected + ", which is missing", null);
            }
        }
    }

    /** Servers mostly send properties in the order of their declaration, so the search starts at the next one. */
    private int find(List<Shape.Property> properties, int likely) {
        int count = properties.size();
        boolean hasOtherSpellings = scanner.escaped;
        for (int i = 0; i < count; i++) {
            int index = likely + i < count ? likely + i : likely + i - count;
            if (isKey(properties.get(index).nameBytes)) {
                return index;
            }
            hasOtherSpellings |= properties.get(index).names.size() > 1;
        }
        String key = hasOtherSpellings ? scanner.text() : null;
        for (int i = 0; key != null && i < count; i++) {
            if (properties.get(i).names.contains(key)) {
                return i;
            }
        }
        return -1;
    }

    private boolean isKey(byte[] name) {
        if (scanner.escaped || name.length != scanner.textEnd - scanner.textStart) {
            return false;
        }
        for (int i = 0; i < name.length; i++) {
            if (name[i] != scanner.json[scanner.textStart + i]) {
                return false;
            }
        }
        return true;
    }

    private void checkVariant(Shape union) throws IOException {
        int start = scanner.position;
        Object name = scanner.descend(union.discriminator) ? scanner.plainValue() : null;
        Shape variant = name instanceof String text ? union.variants.apply(text) : null;
        scanner.position = start;
        if (variant != null) {
            check(variant, union.discriminator);
            return;
        }
        scanner.skipValue();
        if (probing && isRefusedByCodec(union, start)) {
            reportAt(union.discriminator, "the name of a known subtype", name);
        }
    }

    private void push(int step) {
        if (depth == steps.length) {
            steps = Arrays.copyOf(steps, 2 * depth);
        }
        steps[depth++] = step;
    }

    private void report(String expected, int start) throws IOException {
        if (violations.size() < Subject.MOST_VIOLATIONS) {
            violations.add(
                    Violation.of(JsonPaths.of(path()), expected, at(start).plainValue()));
        }
    }

    private void reportAt(String key, String expected, @Nullable Object value) throws IOException {
        if (violations.size() < Subject.MOST_VIOLATIONS) {
            violations.add(Violation.of(JsonPaths.of(Settings.plus(path(), key)), expected, value));
        }
    }

    private List<Object> path() throws IOException {
        List<Object> path = new ArrayList<>();
        for (int i = 0; i < depth; i++) {
            path.add(
                    steps[i] >= 0
                            ? (Object) steps[i]
                            : String.valueOf(at(~steps[i]).plainValue()));
        }
        return path;
    }

    private JsonScanner at(int position) {
        JsonScanner other = new JsonScanner(scanner.json);
        other.position = position;
        return other;
    }

    private String literal(int start) {
        return new String(scanner.json, start, scanner.position - start, StandardCharsets.US_ASCII);
    }
}
