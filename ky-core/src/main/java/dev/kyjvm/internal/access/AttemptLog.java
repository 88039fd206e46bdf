package dev.kyjvm.internal.access;

import dev.kyjvm.AttemptRecord;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is known of the current attempt and of those before it. Immutable. Only an error makes records from it. */
public final class AttemptLog {
    public static final AttemptLog NOT_BEGUN =
            new AttemptLog(Collections.emptyList(), false, Duration.ZERO, null, null, null);

    private final List<AttemptRecord> history;
    private final boolean hasFailed;
    private final Duration waitBefore;
    private final @Nullable Instant start;
    private final @Nullable Instant end;
    private final @Nullable Integer status;

    private AttemptLog(
            List<AttemptRecord> history,
            boolean hasFailed,
            Duration waitBefore,
            @Nullable Instant start,
            @Nullable Instant end,
            @Nullable Integer status) {
        this.history = history;
        this.hasFailed = hasFailed;
        this.waitBefore = waitBefore;
        this.start = start;
        this.end = end;
        this.status = status;
    }

    /** The log of the next attempt. */
    public AttemptLog begun(Instant now, Duration wait) {
        return new AttemptLog(history, false, wait, now, null, null);
    }

    /** The end is null while the body is still to be read. */
    public AttemptLog answered(int answer, @Nullable Instant ended) {
        return new AttemptLog(history, false, waitBefore, start, ended, answer);
    }

    /** The records end with that of the current attempt. */
    public AttemptLog failed(List<AttemptRecord> records) {
        return new AttemptLog(records, true, waitBefore, start, end, status);
    }

    /** The attempts that have failed, which include the current one if it {@link #hasFailed}. */
    public List<AttemptRecord> history() {
        return history;
    }

    public boolean hasBegun() {
        return start != null;
    }

    public boolean hasFailed() {
        return hasFailed;
    }

    public Duration waitBefore() {
        return waitBefore;
    }

    public @Nullable Integer status() {
        return status;
    }

    /** Never negative, although a clock can be set back. */
    public Duration duration(Clock clock) {
        Duration taken = start == null ? Duration.ZERO : Duration.between(start, end == null ? clock.instant() : end);
        return taken.isNegative() ? Duration.ZERO : taken;
    }
}
