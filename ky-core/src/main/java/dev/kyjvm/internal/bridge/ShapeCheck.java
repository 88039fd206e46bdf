package dev.kyjvm.internal.bridge;

import dev.kyjvm.internal.collections.Copies;
import dev.kyjvm.internal.format.json.JsonPaths;
import dev.kyjvm.internal.format.json.JsonReading;
import dev.kyjvm.internal.format.json.JsonScanner;
import dev.kyjvm.internal.format.json.ValidatorInput;
import dev.kyjvm.json.Violation;
import java.io.IOException;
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

    private boolean sawPropertyTwice;

    private ShapeCheck(byte[] json, boolean strict, boolean probing) {
        this.scanner = new JsonScanner(json);
        this.strict = strict;
        this.probing = probing;
    }

    static ShapeCheck of(byte[] json, Shape.Slot root, boolean strict) throws IOException {
        return new ShapeCheck(json, strict, false).run(root);
    }

    /** Asks the codec about each value that only it can judge, and so finds every violation that can be found. */
    static List<Violation> withProbes(byte[] json, Shape.Slot root, boolean strict) throws IOException {
        return new ShapeCheck(json, strict, true).run(root).violations;
    }

    List<Violation> violations() {
        return violations;
    }

    boolean sawPropertyTwice() {
        return sawPropertyTwice;
    }

    private ShapeCheck run(Shape.Slot root) throws IOException {
        check(root);
        scanner.end();
        return this;
    }

    private void check(Shape.Slot slot) throws IOException {
        if (slot.nullable && scanner.peek() == 'n') {
            scanner.skipValue();
        } else {
            check(slot, slot.shape(), null);
        }
    }

    private void check(Shape.Slot slot, Shape shape, @Nullable String discriminator) throws IOException {
        int first = scanner.peek();
        int start = scanner.position;
        if (first == '[' && shape.kind == Shape.Kind.ARRAY) {
            checkItems(Objects.requireNonNull(shape.content));
        } else if (first == '{' && (shape.kind == Shape.Kind.OBJECT || shape.kind == Shape.Kind.MAP)) {
            checkMembers(shape, discriminator);
        } else if (first == '{' && shape.kind == Shape.Kind.UNION) {
            checkVariant(slot, shape);
        } else if (fits(shape, first, start)) {
            Unbound refusal = refusalByCodec(shape, start);
            if (refusal != null && !reportAdvice(refusal, start)) {
                report(shape.expected, start);
            }
        } else if (!isFull() && !slot.alsoTakes.test(since(start))) {
            report(shape.expected, start);
        }
    }

    private boolean fits(Shape shape, int first, int start) throws IOException {
        boolean isOpaque = shape.kind == Shape.Kind.OPAQUE || (shape.kind != Shape.Kind.STRING && shape.probe != null);
        if (first == '-' || (first >= '0' && first <= '9')) {
            boolean whole = scanner.skipNumber();
            return isOpaque
                    || (shape.kind == Shape.Kind.INTEGER
                            && whole
                            && shape.isInRange(scanner.json, start, scanner.position))
                    || (shape.kind == Shape.Kind.NUMBER && isFinite(shape, start));
        }
        scanner.skipValue();
        return switch (shape.kind) {
            case STRING -> first == '"';
            case BOOLEAN -> first == 't' || first == 'f';
            default -> isOpaque && first != 'n';
        };
    }

    private boolean isFinite(Shape shape, int start) {
        boolean mayBeLarge = scanner.position - start > Shape.LONGEST_SMALL_NUMBER;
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

    private @Nullable Unbound refusalByCodec(Shape shape, int start) {
        try {
            if (probing && shape.probe != null && !isFull()) {
                shape.probe.bind(since(start));
            }
            return null;
        } catch (Unbound refusal) {
            return refusal;
        }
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
        Shape.Property[] properties = shape.properties;
        long seen = 0;
        BitSet seenBeyond = properties.length > Long.SIZE ? new BitSet() : null;
        int start = scanner.position;
        int index = -1;
        int discriminators = 0;
        for (boolean more = scanner.enter('}'); more; more = scanner.more('}')) {
            push(~scanner.position);
            scanner.skipKey();
            int found = shape.indexOfKey(scanner, index + 1);
            if (found >= 0) {
                index = found;
                sawPropertyTwice |= isSet(seen, seenBeyond, found);
                seen |= found < Long.SIZE ? 1L << found : 0;
                if (seenBeyond != null) {
                    seenBeyond.set(found);
                }
                checkProperty(properties[found], start);
            } else if (shape.content != null) {
                check(shape.content);
            } else {
                if (discriminator != null && scanner.text().equals(discriminator)) {
                    sawPropertyTwice |= ++discriminators > 1;
                } else if (strict && !shape.takesAnyProperty) {
                    report("no such property", scanner.position);
                }
                scanner.skipValue();
            }
            depth--;
        }
        for (int i = 0; i < properties.length; i++) {
            Shape.Property property = properties[i];
            if (property.required
                    && !isSet(seen, seenBeyond, i)
                    && !property.names.get(0).equals(discriminator)
                    && !hasFallback(property, start, false)) {
                reportAt(property.names.get(0), property.slot.shape().expected + ", which is missing", null);
            }
        }
    }

    private static boolean isSet(long firstBits, @Nullable BitSet allBits, int index) {
        return allBits == null ? (firstBits & (1L << index)) != 0 : allBits.get(index);
    }

    private void checkProperty(Shape.Property property, int objectStart) throws IOException {
        if (!property.slot.nullable && scanner.peek() == 'n' && hasFallback(property, objectStart, true)) {
            scanner.skipValue();
        } else {
            check(property.slot);
        }
    }

    private boolean hasFallback(Shape.Property property, int objectStart, boolean isNull) throws IOException {
        if (isFull()) {
            return false;
        }
        int end = scanner.position;
        if (isNull) {
            JsonScanner ahead = at(objectStart);
            ahead.skipValue();
            end = ahead.position;
        }
        int objectEnd = end;
        return property.fallback.applies(() -> Arrays.copyOfRange(scanner.json, objectStart, objectEnd), isNull);
    }

    private void checkVariant(Shape.Slot slot, Shape union) throws IOException {
        int start = scanner.position;
        Object name = scanner.descendToFirst(union.discriminator) ? scanner.plainValue() : null;
        Shape variant = name instanceof String text ? union.variants.apply(text) : null;
        scanner.position = start;
        if (variant != null) {
            check(slot, variant, union.discriminator);
            return;
        }
        scanner.skipValue();
        Unbound refusal = refusalByCodec(union, start);
        if (refusal != null && !reportAdvice(refusal, start)) {
            reportAt(union.discriminator, JsonReading.KNOWN_SUBTYPE, name);
        }
    }

    private void push(int step) {
        if (depth == steps.length) {
            steps = Arrays.copyOf(steps, 2 * depth);
        }
        steps[depth++] = step;
    }

    private void report(String expected, int start) throws IOException {
        if (!isFull()) {
            violations.add(
                    Violation.of(JsonPaths.of(path()), expected, at(start).plainValue()));
        }
    }

    private void reportAt(String key, String expected, @Nullable Object value) throws IOException {
        if (!isFull()) {
            violations.add(Violation.of(JsonPaths.of(Copies.plus(path(), key)), expected, value));
        }
    }

    /** False where the codec's refusal says no more than the shape. */
    private boolean reportAdvice(Unbound refusal, int start) throws IOException {
        if (refusal.hasAdvice) {
            List<Object> path = path();
            path.addAll(refusal.steps);
            Object value = JsonPaths.violation(since(start), refusal.steps, "").value();
            violations.add(Violation.of(JsonPaths.of(path), refusal.expected(), value));
        }
        return refusal.hasAdvice;
    }

    private boolean isFull() {
        return violations.size() >= ValidatorInput.MOST_VIOLATIONS;
    }

    private byte[] since(int start) {
        return Arrays.copyOfRange(scanner.json, start, scanner.position);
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
