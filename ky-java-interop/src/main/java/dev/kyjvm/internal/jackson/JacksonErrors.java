package dev.kyjvm.internal.jackson;

import dev.kyjvm.json.UnsupportedTypeException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Our words for the failures of either Jackson. */
public final class JacksonErrors {
    private static final String QUOTED_VALUE = " value (";

    private JacksonErrors() {}

    public static IOException unwritable(String reason, Exception cause) {
        return new IOException("use a record, or a class with getters. " + reason, cause);
    }

    /**
     * For a class deep in a type, which only some replies lead to, this is the failure of that one reply.
     *
     * @throws UnsupportedTypeException where it is the class that was asked for
     */
    public static IOException unbuildable(@Nullable Object type, boolean isAskedFor, String reason) {
        // Jackson's exception is left out and its reason cut, since they quote the body, which may hold a token.
        int quote = reason.indexOf(QUOTED_VALUE);
        String message = "Jackson cannot build " + type + ": " + (quote < 0 ? reason : reason.substring(0, quote))
                + ". For JSON, use a record, or a class with setters or a @JsonCreator constructor";
        if (isAskedFor) {
            throw new UnsupportedTypeException(message);
        }
        return new IOException(message);
    }
}
