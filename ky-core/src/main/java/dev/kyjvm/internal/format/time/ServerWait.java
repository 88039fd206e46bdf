package dev.kyjvm.internal.format.time;

import dev.kyjvm.http.Headers;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Reads how long a server asks to be left alone. A time that has passed gives zero, and no wait gives null. */
public final class ServerWait {
    private static final String[] IN_MILLISECONDS = {"Retry-After-Ms", "X-Ms-Retry-After-Ms"};

    private ServerWait() {}

    /** The wait that the reply asks for outright, or else the time until its quota is back. */
    public static @Nullable Duration of(Headers headers, Instant now) {
        Duration asked = retryAfter(headers, now);
        // As in ky, a Retry-After overrules the resets even when it is unreadable.
        if (asked != null || headers.contains("Retry-After")) {
            return asked;
        }
        Duration reset = new Quotas(headers, now).untilReset();
        // Also as in ky, this header ranks below the standard reset and above the other resets.
        Duration unofficial = delayIn(headers, "X-RateLimit-Retry-After", now);
        return unofficial == null || (reset != null && headers.contains("RateLimit-Reset")) ? reset : unofficial;
    }

    /** The wait in Retry-After, or in one of its more exact forms. */
    public static @Nullable Duration retryAfter(Headers headers, Instant now) {
        for (String name : IN_MILLISECONDS) {
            String value = headers.get(name);
            Duration wait = value == null ? null : WaitText.milliseconds(value);
            if (wait != null) {
                return wait;
            }
        }
        return delayIn(headers, "Retry-After", now);
    }

    private static @Nullable Duration delayIn(Headers headers, String name, Instant now) {
        String value = headers.get(name);
        return value == null ? null : WaitText.delay(value, now);
    }
}
