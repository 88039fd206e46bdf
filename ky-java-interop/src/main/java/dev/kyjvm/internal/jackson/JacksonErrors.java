package dev.kyjvm.internal.jackson;

import dev.kyjvm.internal.bridge.ShapeCheck;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Our words for the failures of either Jackson. */
public final class JacksonErrors {
    private JacksonErrors() {}

    public static IOException unwritable(String reason, Exception cause) {
        return new IOException("use a record, or a class with getters. " + reason, cause);
    }

    public static IllegalArgumentException unbuildable(@Nullable Object type, String reason, Exception cause) {
        return new IllegalArgumentException(
                "Jackson cannot build " + type + ": use a record, or add a default or @JsonCreator constructor. "
                        + reason,
                cause);
    }

    /** Jackson's own message is left out, since it quotes the body, which may hold a token. */
    public static ShapeCheck.Unbound unbound(List<Object> steps, @Nullable Class<?> target) {
        return new ShapeCheck.Unbound(
                steps, target == null ? "a value that its type accepts" : "a valid " + target.getSimpleName());
    }
}
