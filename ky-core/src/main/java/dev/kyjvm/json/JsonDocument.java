package dev.kyjvm.json;

import dev.kyjvm.internal.format.json.JsonScanner;
import dev.kyjvm.internal.format.text.TextDecoding;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * JSON that has not been bound to a type, as a {@code beforeParse} hook or a {@link Validator} sees it. Immutable.
 *
 * <pre>{@code
 * JsonDocument reply = JsonDocument.of("{\"data\": [{\"name\": \"Ada\"}]}");
 * Object name = reply.get("data").get(0).get("name").value();
 * }</pre>
 *
 * <p>The text is parsed only by {@code get} and {@link #value}. Those throw an {@link UncheckedIOException} if it is
 * malformed, which a call turns into a {@code DecodeException}.
 */
public final class JsonDocument {
    private static final JsonDocument NULL = of("null");

    private final byte[] json;

    private JsonDocument(byte[] json) {
        this.json = json;
    }

    /** Wraps JSON text, without checking it. A byte order mark is dropped. */
    public static JsonDocument of(String json) {
        return new JsonDocument(
                (json.startsWith("\uFEFF") ? json.substring(1) : json).getBytes(StandardCharsets.UTF_8));
    }

    /** Wraps a copy of JSON in UTF-8, without checking it. A byte order mark is dropped. */
    public static JsonDocument ofUtf8(byte[] json) {
        boolean isMarked = StandardCharsets.UTF_8.equals(TextDecoding.byByteOrderMark(json));
        int start = isMarked ? TextDecoding.markLength(StandardCharsets.UTF_8) : 0;
        return new JsonDocument(Arrays.copyOfRange(json, start, json.length));
    }

    /**
     * The value of this property, exactly as it is written. If this is no object or lacks the property, the result is
     * JSON's {@code null}, so lookups can be chained.
     */
    public JsonDocument get(String name) {
        return child(name);
    }

    /**
     * The item at this index, counted from 0. If this is no array or lacks the item, the result is JSON's {@code null}.
     */
    public JsonDocument get(int index) {
        return child(index);
    }

    /**
     * The JSON as a {@code String}, a {@code Boolean}, a number, a {@code List}, a {@code Map} or null. A whole number
     * is the smallest of {@code Integer}, {@code Long} and {@code BigInteger} that holds it. A number with a fraction
     * or an exponent is a {@code BigDecimal}. A number of extreme length or exponent stays a {@code String}.
     */
    public @Nullable Object value() {
        try {
            return JsonScanner.checked(json).plainValue();
        } catch (IOException malformed) {
            throw new UncheckedIOException(malformed);
        }
    }

    /** The JSON as it is written, so a string still has its quotes. {@link #value} gives a string's content. */
    public String text() {
        return new String(json, StandardCharsets.UTF_8);
    }

    /** A copy of the JSON in UTF-8. */
    public byte[] bytes() {
        return json.clone();
    }

    /** Gives the size only, since the text may hold a secret. */
    @Override
    public String toString() {
        return "JsonDocument(" + json.length + " bytes)";
    }

    private JsonDocument child(Object step) {
        try {
            JsonScanner scanner = JsonScanner.checked(json);
            return scanner.descend(step) ? new JsonDocument(scanner.rawValue()) : NULL;
        } catch (IOException malformed) {
            throw new UncheckedIOException(malformed);
        }
    }
}
