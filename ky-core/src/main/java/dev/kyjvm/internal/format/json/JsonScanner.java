package dev.kyjvm.internal.format.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.internal.format.text.Words;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Steps through JSON in UTF-8 by the grammar of RFC 8259, and allocates only what it is asked for. The codecs have no
 * common tokenizer, and kotlinx.serialization has none at all.
 */
public final class JsonScanner {
    /** Arithmetic on longer numbers takes quadratic time, so they stay text. */
    private static final int LONGEST_NUMBER = 1000;

    public final byte[] json;
    /** The same bytes, as {@link Words}. */
    public final ByteBuffer words;

    public int position;
    /** Of the latest string: where its text lies, and whether it has an escape. */
    public int textStart;

    public int textEnd;
    public boolean escaped;

    /** Its message quotes nothing of the text. */
    public static final class Malformed extends IOException {
        private static final long serialVersionUID = 1L;

        Malformed(String message) {
            super(message);
        }
    }

    public JsonScanner(byte[] json) {
        this.json = json;
        this.words = Words.of(json);
    }

    /** A scanner at the start of a document that is known to be well-formed. */
    public static JsonScanner checked(byte[] json) throws IOException {
        Nesting.check(json);
        JsonScanner scanner = new JsonScanner(json);
        scanner.skipValue();
        scanner.end();
        return new JsonScanner(json);
    }

    public static boolean isBlank(byte[] json) {
        return new JsonScanner(json).peek() == -1;
    }

    /** The next byte that is no white space, or -1 at the end. */
    public int peek() {
        while (position < json.length) {
            int b = json[position] & 0xFF;
            if (b > ' ' || (b != ' ' && b != '\n' && b != '\r' && b != '\t')) {
                return b;
            }
            position++;
        }
        return -1;
    }

    public void end() throws IOException {
        if (peek() != -1) {
            throw malformed();
        }
    }

    /** Steps into the array or object that comes next. If it is empty, steps past it and returns false. */
    public boolean enter(char closer) {
        position++;
        boolean empty = peek() == closer;
        position += empty ? 1 : 0;
        return !empty;
    }

    /** After a member: true if another follows, false once the array or object is passed. */
    public boolean more(char closer) throws IOException {
        int next = peek();
        if (next != ',' && next != closer) {
            throw malformed();
        }
        position++;
        return next == ',';
    }

    public void skipKey() throws IOException {
        if (peek() != '"') {
            throw malformed();
        }
        skipString();
        if (peek() != ':') {
            throw malformed();
        }
        position++;
    }

    public void skipValue() throws IOException {
        switch (peek()) {
            case '"' -> skipString();
            case '{' -> {
                for (boolean more = enter('}'); more; more = more('}')) {
                    skipKey();
                    skipValue();
                }
            }
            case '[' -> {
                for (boolean more = enter(']'); more; more = more(']')) {
                    skipValue();
                }
            }
            case 't' -> skipWord("true");
            case 'f' -> skipWord("false");
            case 'n' -> skipWord("null");
            default -> skipNumber();
        }
    }

    /** True for a number with neither fraction nor exponent. */
    public boolean skipNumber() throws IOException {
        take('-');
        if (!take('0')) {
            skipDigits();
        }
        int integerEnd = position;
        if (take('.')) {
            skipDigits();
        }
        if (take('e') || take('E')) {
            position += position < json.length && (json[position] == '+' || json[position] == '-') ? 1 : 0;
            skipDigits();
        }
        return position == integerEnd;
    }

    /** Whether the latest string or key is this UTF-8, written without an escape. */
    public boolean hasText(byte[] text) {
        if (escaped || text.length != textEnd - textStart) {
            return false;
        }
        for (int i = 0; i < text.length; i++) {
            if (text[i] != json[textStart + i]) {
                return false;
            }
        }
        return true;
    }

    /** The latest string or key. */
    public String text() {
        String raw = new String(json, textStart, textEnd - textStart, UTF_8);
        if (!escaped) {
            return raw;
        }
        StringBuilder text = new StringBuilder();
        int i = 0;
        while (i < raw.length()) {
            char c = raw.charAt(i++);
            if (c == '\\' && raw.charAt(i) == 'u') {
                c = (char) Integer.parseInt(raw.substring(i + 1, i + 5), 16);
                i += 5;
            } else if (c == '\\') {
                c = "\"\\/\b\f\n\r\t".charAt("\"\\/bfnrt".indexOf(raw.charAt(i++)));
            }
            text.append(c);
        }
        return text.toString();
    }

    /**
     * Moves to the value of this key or index, if the value that comes next has one. A repeated key has its last value.
     */
    public boolean descend(Object step) throws IOException {
        boolean found = descendToFirst(step);
        if (found && step instanceof String) {
            int last = position;
            for (skipValue(); more('}'); skipValue()) {
                skipKey();
                last = step.equals(text()) ? position : last;
            }
            position = last;
        }
        return found;
    }

    /** Like {@link #descend}, but it reads no further than it must. */
    public boolean descendToFirst(Object step) throws IOException {
        char closer = step instanceof String ? '}' : ']';
        if (peek() != (step instanceof String ? '{' : '[')) {
            return false;
        }
        int index = 0;
        for (boolean more = enter(closer); more; more = more(closer)) {
            if (step instanceof String) {
                skipKey();
            }
            if (step.equals(step instanceof String ? text() : (Object) index++)) {
                return true;
            }
            skipValue();
        }
        return false;
    }

    public byte[] rawValue() throws IOException {
        peek();
        int start = position;
        skipValue();
        return Arrays.copyOfRange(json, start, position);
    }

    public @Nullable Object plainValue() throws IOException {
        int first = peek();
        if (first == '{') {
            Map<String, @Nullable Object> members = new LinkedHashMap<>();
            for (boolean more = enter('}'); more; more = more('}')) {
                skipKey();
                members.put(text(), plainValue());
            }
            return members;
        }
        if (first == '[') {
            List<@Nullable Object> items = new ArrayList<>();
            for (boolean more = enter(']'); more; more = more(']')) {
                items.add(plainValue());
            }
            return items;
        }
        String literal = new String(rawValue(), UTF_8);
        return switch (first) {
            case '"' -> text();
            case 't', 'f' -> first == 't';
            case 'n' -> null;
            default -> number(literal);
        };
    }

    private static Object number(String literal) {
        if (literal.length() > LONGEST_NUMBER || literal.matches(".*[eE].{9,}")) {
            return literal;
        }
        if (!literal.matches("-?\\d+")) {
            return new BigDecimal(literal);
        }
        BigInteger whole = new BigInteger(literal);
        if (whole.bitLength() < Integer.SIZE) {
            return whole.intValue();
        }
        return whole.bitLength() < Long.SIZE ? (Object) whole.longValue() : whole;
    }

    /** Where the next quote, backslash or control character is, or else the end. */
    public int endOfPlainText(int start) {
        int at = start;
        int run = Long.BYTES;
        while (run == Long.BYTES && at <= json.length - Long.BYTES) {
            run = Words.indexOfEitherOrControl(words.getLong(at), '"', '\\');
            at += run;
        }
        while (run == Long.BYTES && at < json.length && isPlainText(json[at])) {
            at++;
        }
        return at;
    }

    static boolean isPlainText(byte b) {
        return b < 0 || (b >= ' ' && b != '"' && b != '\\');
    }

    private void skipString() throws IOException {
        textStart = position + 1;
        escaped = false;
        position = endOfPlainText(textStart);
        while (take('\\')) {
            escaped = true;
            position = endOfPlainText(endOfEscape(position));
        }
        textEnd = position;
        if (!take('"')) {
            throw malformed();
        }
    }

    private int endOfEscape(int letter) throws IOException {
        position = letter;
        int end = letter + (take('u') ? 5 : 1);
        boolean valid = end <= json.length && (end > letter + 1 || "\"\\/bfnrt".indexOf(json[letter]) >= 0);
        for (int i = letter + 1; valid && i < end; i++) {
            valid = Character.digit(json[i], 16) >= 0;
        }
        if (!valid) {
            throw malformed();
        }
        return end;
    }

    private void skipWord(String word) throws IOException {
        for (int i = 0; i < word.length(); i++) {
            if (!take(word.charAt(i))) {
                throw malformed();
            }
        }
    }

    private void skipDigits() throws IOException {
        int start = position;
        while (position < json.length && json[position] >= '0' && json[position] <= '9') {
            position++;
        }
        if (position == start) {
            throw malformed();
        }
    }

    private boolean take(char wanted) {
        boolean found = position < json.length && json[position] == wanted;
        position += found ? 1 : 0;
        return found;
    }

    private IOException malformed() {
        return new Malformed(
                position < json.length ? "the JSON is malformed at byte " + position : "the JSON is cut short");
    }
}
