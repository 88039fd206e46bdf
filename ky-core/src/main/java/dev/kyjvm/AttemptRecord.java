package dev.kyjvm;

import java.io.Serializable;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * How one attempt of a failed call went, as {@link KyException#attemptHistory()} lists it. It is immutable, and holds no
 * secret, request or body.
 *
 * <pre>{@code
 * try {
 *     api.get("users/7").blocking().send();
 * } catch (KyException e) {
 *     for (AttemptRecord attempt : e.attemptHistory()) {
 *         System.out.println(attempt.number() + ": " + attempt.outcome() + " after " + attempt.duration());
 *     }
 * }
 * }</pre>
 */
public final class AttemptRecord implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int number;
    private final @Nullable Integer status;
    private final String outcome;
    private final Duration duration;
    private final @Nullable Duration waitAfter;

    AttemptRecord(
            int number, @Nullable Integer status, String outcome, Duration duration, @Nullable Duration waitAfter) {
        this.number = number;
        this.status = status;
        this.outcome = outcome;
        this.duration = duration;
        this.waitAfter = waitAfter;
    }

    /** The attempt's number, from 1. */
    public int number() {
        return number;
    }

    /** The status of the attempt's response. It is empty if the attempt ended without one. */
    public OptionalInt status() {
        return status == null ? OptionalInt.empty() : OptionalInt.of(status);
    }

    /** A few words for people to read, such as {@code status 503} or {@code Connection refused}. They may change. */
    public String outcome() {
        return outcome;
    }

    /** How long the attempt took by the client's clock. It is zero if the call failed before the attempt began. */
    public Duration duration() {
        return duration;
    }

    /** The wait that the retry policy, a hook or the server chose before the next attempt. It is empty for the last. */
    public Optional<Duration> waitAfter() {
        return Optional.ofNullable(waitAfter);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AttemptRecord that
                && number == that.number
                && Objects.equals(status, that.status)
                && outcome.equals(that.outcome)
                && duration.equals(that.duration)
                && Objects.equals(waitAfter, that.waitAfter);
    }

    @Override
    public int hashCode() {
        return Objects.hash(number, status, outcome, duration, waitAfter);
    }

    /** Such as {@code #1 status 503 in 12 ms, waited 300 ms}. */
    @Override
    public String toString() {
        return describedAs(outcome);
    }

    String describedAs(String words) {
        return "#" + number + " " + words + " in " + duration.toMillis() + " ms"
                + (waitAfter == null ? "" : ", waited " + waitAfter.toMillis() + " ms");
    }

    AttemptRecord followedBy(Duration wait) {
        return new AttemptRecord(number, status, outcome, duration, wait);
    }
}
