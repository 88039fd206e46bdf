package dev.kyjvm.json;

import dev.kyjvm.internal.format.json.JsonScanner;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * JSON that is not bound yet. Immutable. It is parsed only as far as it is asked, and malformed text is then an
 * {@link UncheckedIOException}, which a call turns into a {@code DecodeException}.
 */
public final class JsonDocument {
    private static final JsonDocument NULL = of("null");

    private final byte[] json;

    private JsonDocument(byte[] json) {
        this.json = json;
    }

    public static JsonDocument of(String json) {
        return new JsonDocument(json.getBytes(StandardCharsets.UTF_8));
    }

    public static JsonDocument ofUtf8(byte[] json) {
        return new JsonDocument(json.clone());
    }

    /** The property, exactly as it is written; JSON's null where there is none. */
    public JsonDocument get(String name) {
        return child(name);
    }

    public JsonDocument get(int index) {
        return child(index);
    }

    /** As text, a number, a boolean, a list, a map or null. */
    public @Nullable Object value() {
        try {
            return JsonScanner.checked(json).plainValue();
        } catch (IOException malformed) {
            throw new UncheckedIOException(malformed);
        }
    }

    public String text() {
        return new String(json, StandardCharsets.UTF_8);
    }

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
