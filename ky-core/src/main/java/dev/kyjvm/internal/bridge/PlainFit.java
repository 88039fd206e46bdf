package dev.kyjvm.internal.bridge;

import dev.kyjvm.internal.format.json.JsonScanner;
import dev.kyjvm.internal.format.text.Words;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/**
 * Recognizes JSON that plainly fits its shape, as most replies do, in about a third of the time of {@link ShapeCheck}. It
 * keeps no path and asks no codec. At anything that needs a closer look it gives up, and ShapeCheck decides.
 *
 * <p>Each method takes the position at which something starts, and returns its end or {@link #UNSURE}.
 */
final class PlainFit {
    private static final int UNSURE = -1;

    private static final long TRUE = Words.first("true".getBytes(StandardCharsets.US_ASCII));
    private static final long FALSE = Words.first("false".getBytes(StandardCharsets.US_ASCII));

    private final byte[] json;
    private final ByteBuffer words;
    private final JsonScanner scanner;
    private final boolean strict;

    private PlainFit(byte[] json, boolean strict) {
        this.json = json;
        this.scanner = new JsonScanner(json);
        this.words = scanner.words;
        this.strict = strict;
    }

    /** True only where ShapeCheck would find neither a violation nor a repeated property. */
    static boolean holds(byte[] json, Shape.Slot root, boolean strict) {
        PlainFit fit = new PlainFit(json, strict);
        try {
            int end = fit.value(root, fit.space(0));
            return end != UNSURE && fit.space(end) == json.length;
        } catch (IOException malformed) {
            return false;
        }
    }

    /** Arrays and objects are apart, so that the JIT can put the rest into the loops that call this. */
    private int value(Shape.Slot slot, int start) throws IOException {
        int first = byteAt(start);
        if (first == 'n') {
            return slot.nullable ? anyValue(start) : UNSURE;
        }
        Shape shape = slot.shape();
        Shape.Kind kind = shape.kind;
        if (kind == Shape.Kind.STRING) {
            return first == '"' ? string(start) : UNSURE;
        }
        if (kind == Shape.Kind.INTEGER) {
            return integer(shape, start);
        }
        if (kind == Shape.Kind.NUMBER) {
            return number(start);
        }
        return kind == Shape.Kind.BOOLEAN ? bool(start) : structure(shape, start);
    }

    private int structure(Shape shape, int start) throws IOException {
        return switch (shape.kind) {
            case ARRAY -> byteAt(start) == '[' ? items(Objects.requireNonNull(shape.content), start) : UNSURE;
            case MAP, OBJECT -> byteAt(start) == '{' ? members(shape, start) : UNSURE;
            case OPAQUE -> anyValue(start);
            default -> UNSURE;
        };
    }

    private int items(Shape.Slot items, int start) throws IOException {
        int at = space(start + 1);
        if (byteAt(at) == ']') {
            return at + 1;
        }
        while (true) {
            at = value(items, at);
            if (at == UNSURE) {
                return UNSURE;
            }
            at = space(at);
            if (byteAt(at) != ',') {
                return byteAt(at) == ']' ? at + 1 : UNSURE;
            }
            at = space(at + 1);
        }
    }

    private int members(Shape shape, int start) throws IOException {
        Shape.Property[] properties = shape.properties;
        if (properties.length > Long.SIZE) {
            return UNSURE;
        }
        long seen = 0;
        int likely = 0;
        int at = space(start + 1);
        boolean more = byteAt(at) != '}';
        while (more) {
            int index = likely;
            WrittenKey key = likely < properties.length ? properties[likely].key : null;
            if (key != null && key.isAt(words, at)) {
                at += key.length;
            } else {
                scanner.position = at;
                scanner.skipKey();
                index = shape.indexOfKey(scanner, likely);
                at = scanner.position;
            }
            at = space(at);
            if (index < 0) {
                at = otherMember(shape, at);
            } else if ((seen & (1L << index)) == 0) {
                seen |= 1L << index;
                likely = index + 1;
                at = value(properties[index].slot, at);
            } else {
                return UNSURE;
            }
            if (at == UNSURE) {
                return UNSURE;
            }
            at = space(at);
            more = byteAt(at) == ',';
            at = more ? space(at + 1) : at;
        }
        return byteAt(at) == '}' && (shape.required & ~seen) == 0 ? at + 1 : UNSURE;
    }

    private int otherMember(Shape shape, int start) throws IOException {
        if (shape.content != null) {
            return value(shape.content, start);
        }
        return strict && !shape.takesAnyProperty ? UNSURE : anyValue(start);
    }

    private int string(int start) throws IOException {
        int end = scanner.endOfPlainText(start + 1);
        return byteAt(end) == '"' ? end + 1 : anyValue(start);
    }

    private int bool(int start) throws IOException {
        long word = start <= json.length - Long.BYTES ? words.getLong(start) : 0;
        if ((word & 0xFFFFFFFFL) == TRUE) {
            return start + "true".length();
        }
        if ((word & 0xFFFFFFFFFFL) == FALSE) {
            return start + "false".length();
        }
        return byteAt(start) == 't' || byteAt(start) == 'f' ? anyValue(start) : UNSURE;
    }

    /** A fraction or an exponent is left unread, and so is taken for a missing comma. */
    private int integer(Shape shape, int start) {
        int end = wholePart(start);
        return end != UNSURE && shape.isInRange(json, start, end) ? end : UNSURE;
    }

    /** An exponent is left unread here too. */
    private int number(int start) {
        int end = wholePart(start);
        if (end != UNSURE && byteAt(end) == '.') {
            end = digits(end + 1);
        }
        return end - start <= Shape.LONGEST_SMALL_NUMBER ? end : UNSURE;
    }

    private int wholePart(int start) {
        int at = byteAt(start) == '-' ? start + 1 : start;
        return byteAt(at) == '0' ? at + 1 : digits(at);
    }

    private int digits(int start) {
        int at = start;
        while (byteAt(at) >= '0' && byteAt(at) <= '9') {
            at++;
        }
        return at == start ? UNSURE : at;
    }

    private int anyValue(int start) throws IOException {
        scanner.position = start;
        scanner.skipValue();
        return scanner.position;
    }

    private int space(int start) {
        if (byteAt(start) > ' ') {
            return start;
        }
        scanner.position = start;
        scanner.peek();
        return scanner.position;
    }

    /** Negative at the end, and beyond ASCII. The test for 0 lets the JIT drop its own bounds check. */
    private int byteAt(int index) {
        return index >= 0 && index < json.length ? json[index] : -1;
    }
}
