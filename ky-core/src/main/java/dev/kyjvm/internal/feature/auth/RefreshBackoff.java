package dev.kyjvm.internal.feature.auth;

import dev.kyjvm.HttpStatusException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/** The pause between a failed refresh and the next one in the background. Immutable. */
final class RefreshBackoff {
    private static final Duration FIRST = Duration.ofSeconds(1);
    private static final Duration LONGEST = Duration.ofMinutes(1);

    private final Instant failedAt;
    private final Duration ownPause;
    private final Duration serversPause;

    /** The failure is null where the refresh gave no token. */
    RefreshBackoff(@Nullable RefreshBackoff earlier, @Nullable Throwable failure, Instant now) {
        failedAt = now;
        ownPause = earlier == null ? FIRST : Collections.min(Arrays.asList(earlier.ownPause.multipliedBy(2), LONGEST));
        Throwable reason = failure == null || failure instanceof HttpStatusException ? failure : failure.getCause();
        serversPause = reason instanceof HttpStatusException refusal
                ? refusal.retryAfter().orElse(Duration.ZERO)
                : Duration.ZERO;
    }

    boolean isOver(Instant now) {
        Duration passed = Duration.between(failedAt, now);
        return passed.compareTo(ownPause) >= 0 && passed.compareTo(serversPause) >= 0;
    }
}
