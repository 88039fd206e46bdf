package dev.kyjvm.internal.format.json;

import dev.kyjvm.internal.format.json.JsonScanner.Malformed;
import java.nio.ByteBuffer;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Steps through one JSON document by the grammar of RFC 8259, as its bytes arrive. It says where keys and values start
 * and end, and keeps none of their bytes.
 */
final class ChunkedScanner {
    enum Boundary {
        KEY_START,
        KEY_END,
        VALUE_START,
        VALUE_END
    }

    /** What the next byte must be, or what it is part of. */
    private enum State {
        VALUE,
        FIRST_ITEM,
        KEY,
        FIRST_KEY,
        COLON,
        SEPARATOR,
        START_OF_VALUE,
        START_OF_KEY,
        STRING,
        ESCAPE,
        HEX_DIGITS,
        WORD,
        MINUS,
        ZERO,
        INTEGER,
        POINT,
        FRACTION,
        EXPONENT_MARK,
        EXPONENT_SIGN,
        EXPONENT
    }

    /** For each depth, whether an object is open there rather than an array. */
    private final BitSet objects = new BitSet();

    private ByteBuffer input = ByteBuffer.allocate(0);
    private long bytesBeforeInput;
    private int position;
    private State state = State.VALUE;
    private int depth;
    private boolean isKey;
    private int hexDigitsLeft;
    private String word = "";
    private int lettersRead;

    /** The input before must have been read to its end. This one starts at index 0. */
    void feed(ByteBuffer next) {
        bytesBeforeInput += position;
        input = next;
        position = 0;
    }

    /** Moves to the next boundary, or gives null at the end of the input. */
    @Nullable
    Boundary next() throws Malformed {
        Boundary boundary = null;
        while (boundary == null && position < input.limit()) {
            boundary = step(input.get(position));
        }
        return boundary;
    }

    /** In the input: the first byte of what starts, or the byte after what has ended. */
    int position() {
        return position;
    }

    /** How many arrays and objects are around the key or value at the boundary. */
    int depth() {
        return depth;
    }

    boolean isInObject() {
        return objects.get(depth);
    }

    /** A document that is a bare number never counts as whole, since more digits might have followed. */
    void requireWhole() throws Malformed {
        if (depth == 0 && state == State.VALUE) {
            throw new Malformed("the body is empty");
        }
        if (depth > 0 || state != State.SEPARATOR) {
            throw new Malformed("the JSON is cut short after " + (bytesBeforeInput + position) + " bytes");
        }
    }

    private @Nullable Boundary step(byte next) throws Malformed {
        return switch (state) {
            case VALUE, FIRST_ITEM, KEY, FIRST_KEY, COLON, SEPARATOR ->
                isSpace(next) ? take(state) : betweenValues(next);
            case START_OF_VALUE -> startValue(next);
            case START_OF_KEY -> startString(true);
            case STRING -> inString();
            case ESCAPE -> inEscape(next);
            case HEX_DIGITS -> takeIf(Character.digit(next, 16) >= 0, --hexDigitsLeft > 0 ? state : State.STRING);
            case WORD -> inWord(next);
            case MINUS -> takeIf(isDigit(next), next == '0' ? State.ZERO : State.INTEGER);
            case POINT -> takeIf(isDigit(next), State.FRACTION);
            case EXPONENT_MARK ->
                next == '+' || next == '-' ? take(State.EXPONENT_SIGN) : takeIf(isDigit(next), State.EXPONENT);
            case EXPONENT_SIGN -> takeIf(isDigit(next), State.EXPONENT);
            case ZERO, INTEGER, FRACTION, EXPONENT -> afterDigit(next);
        };
    }

    private @Nullable Boundary betweenValues(byte next) throws Malformed {
        boolean mayClose = state == State.FIRST_ITEM || state == State.FIRST_KEY || state == State.SEPARATOR;
        if (mayClose && isCloser(next)) {
            depth--;
            position++;
            return reach(Boundary.VALUE_END, State.SEPARATOR);
        }
        return switch (state) {
            case COLON -> takeIf(next == ':', State.VALUE);
            case SEPARATOR -> takeIf(next == ',' && depth > 0, isInObject() ? State.KEY : State.VALUE);
            case KEY, FIRST_KEY -> {
                require(next == '"');
                yield reach(Boundary.KEY_START, State.START_OF_KEY);
            }
            default -> {
                require(isDigit(next) || "\"{[tfn-".indexOf(next) >= 0);
                yield reach(Boundary.VALUE_START, State.START_OF_VALUE);
            }
        };
    }

    private @Nullable Boundary startValue(byte first) throws Malformed {
        return switch (first) {
            case '"' -> startString(false);
            case '{' -> open(State.FIRST_KEY);
            case '[' -> open(State.FIRST_ITEM);
            case 't' -> startWord("true");
            case 'f' -> startWord("false");
            case 'n' -> startWord("null");
            case '-' -> take(State.MINUS);
            case '0' -> take(State.ZERO);
            default -> take(State.INTEGER);
        };
    }

    private @Nullable Boundary open(State first) throws Malformed {
        if (++depth > Nesting.DEEPEST) {
            throw Nesting.refusal();
        }
        objects.set(depth, first == State.FIRST_KEY);
        return take(first);
    }

    private @Nullable Boundary startString(boolean asKey) {
        isKey = asKey;
        return take(State.STRING);
    }

    private @Nullable Boundary inString() throws Malformed {
        int end = position;
        while (end < input.limit() && JsonScanner.isPlainText(input.get(end))) {
            end++;
        }
        position = end;
        if (end == input.limit()) {
            return null;
        }
        if (input.get(end) != '"') {
            return takeIf(input.get(end) == '\\', State.ESCAPE);
        }
        position++;
        return isKey ? reach(Boundary.KEY_END, State.COLON) : reach(Boundary.VALUE_END, State.SEPARATOR);
    }

    private @Nullable Boundary inEscape(byte letter) throws Malformed {
        if (letter == 'u') {
            hexDigitsLeft = 4;
            return take(State.HEX_DIGITS);
        }
        return takeIf("\"\\/bfnrt".indexOf(letter) >= 0, State.STRING);
    }

    private @Nullable Boundary startWord(String expected) {
        word = expected;
        lettersRead = 1;
        return take(State.WORD);
    }

    private @Nullable Boundary inWord(byte letter) throws Malformed {
        require(letter == word.charAt(lettersRead++));
        position++;
        return lettersRead < word.length() ? null : reach(Boundary.VALUE_END, State.SEPARATOR);
    }

    private @Nullable Boundary afterDigit(byte next) throws Malformed {
        if (isDigit(next)) {
            return takeIf(state != State.ZERO, state);
        }
        if (next == '.') {
            return takeIf(state == State.ZERO || state == State.INTEGER, State.POINT);
        }
        if (next == 'e' || next == 'E') {
            return takeIf(state != State.EXPONENT, State.EXPONENT_MARK);
        }
        // Checked before the number ends, so that the 12 of "12x4" is never taken for a value.
        require(isSpace(next) || next == ',' || isCloser(next));
        return reach(Boundary.VALUE_END, State.SEPARATOR);
    }

    /** Passes one byte, which is no boundary. */
    private @Nullable Boundary take(State following) {
        position++;
        state = following;
        return null;
    }

    private @Nullable Boundary takeIf(boolean isAllowed, State following) throws Malformed {
        require(isAllowed);
        return take(following);
    }

    private Boundary reach(Boundary boundary, State following) {
        state = following;
        return boundary;
    }

    private void require(boolean isWellFormed) throws Malformed {
        if (!isWellFormed) {
            throw new Malformed("the JSON is malformed at byte " + (bytesBeforeInput + position));
        }
    }

    private boolean isCloser(byte next) {
        return depth > 0 && next == (isInObject() ? '}' : ']');
    }

    private static boolean isSpace(byte next) {
        return next == ' ' || next == '\n' || next == '\r' || next == '\t';
    }

    private static boolean isDigit(byte next) {
        return next >= '0' && next <= '9';
    }
}
