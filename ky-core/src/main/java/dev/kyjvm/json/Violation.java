package dev.kyjvm.json;

import dev.kyjvm.internal.format.text.PlainText;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One place where a JSON document is not as it should be. {@link #toString()} leaves the value out. */
public final class Violation {
    private final String path;
    private final String expected;
    private final @Nullable Object value;

    private Violation(String path, String expected, @Nullable Object value) {
        this.path = path;
        this.expected = expected;
        this.value = value;
    }

    /**
     * Creates a violation. The text of {@code expected} goes into messages and logs, so it should not quote the value,
     * which may be a secret.
     */
    public static Violation of(String path, String expected, @Nullable Object value) {
        return new Violation(path, expected, value);
    }

    /** Where the violation is, such as {@code $.items[2].age}. The whole document is {@code $}. */
    public String path() {
        return path;
    }

    /** What should have been there, in words that follow "expected", such as {@code at least 18}. */
    public String expected() {
        return expected;
    }

    /** What was found, as text, a number, a boolean, a list or a map; null if it was null or missing. */
    public @Nullable Object value() {
        return value;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Violation that
                && path.equals(that.path)
                && expected.equals(that.expected)
                && Objects.equals(value, that.value);
    }

    @Override
    public int hashCode() {
        return Objects.hash(path, expected, value);
    }

    @Override
    public String toString() {
        return PlainText.of(path + ": expected " + expected);
    }
}
