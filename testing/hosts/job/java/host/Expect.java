package host;

import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;

/** Assertions that hold with and without -ea. */
final class Expect {
    private Expect() {}

    static void equal(Object expected, Object actual) {
        if (!Objects.equals(expected, actual)) {
            throw new AssertionError("Expected " + expected + ", not " + actual);
        }
    }

    static <E extends Throwable> E failure(Class<E> type, Callable<?> call) {
        Object outcome;
        try {
            outcome = call.call();
        } catch (Exception thrown) {
            Throwable failure = thrown instanceof ExecutionException ? thrown.getCause() : thrown;
            if (type.isInstance(failure)) {
                return type.cast(failure);
            }
            throw new AssertionError("Expected " + type.getSimpleName(), failure);
        }
        throw new AssertionError("Expected " + type.getSimpleName() + ", not " + outcome);
    }
}
