package dev.kyjvm.internal.bridge;

import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A codec did not take the JSON. The message is what was expected, and quotes nothing of the JSON. */
public final class Unbound extends Exception {
    private static final long serialVersionUID = 1L;

    /** The way to the value, each step a key or an index. */
    final transient List<?> steps;

    /** Whether it says more than the value's shape does. */
    final boolean hasAdvice;

    private Unbound(List<?> steps, String expected, boolean hasAdvice) {
        super(expected, null, false, false);
        this.steps = steps;
        this.hasAdvice = hasAdvice;
    }

    /** For a deserializer of ours to give as the cause of its codec's own exception. */
    public static Unbound advising(String expected) {
        return new Unbound(Collections.emptyList(), expected, true);
    }

    /** A codec's failure. Its own message is left out, since it quotes the body, which may hold a token. */
    public static Unbound of(Throwable failure, List<?> steps, @Nullable Class<?> target) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof Unbound advice) {
                return new Unbound(steps, advice.expected(), true);
            }
        }
        String expected = target == null ? "a value that its type accepts" : "a valid " + target.getSimpleName();
        return new Unbound(steps, expected, false);
    }

    String expected() {
        return String.valueOf(getMessage());
    }
}
