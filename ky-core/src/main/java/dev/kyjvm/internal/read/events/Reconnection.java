package dev.kyjvm.internal.read.events;

import dev.kyjvm.HttpStatusException;
import dev.kyjvm.KyException;
import dev.kyjvm.Options;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.feature.retry.RetryRules;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/** Decides whether an event stream is opened again, and after what wait. */
public final class Reconnection {
    private static final Duration FIRST_WAIT = Duration.ofSeconds(1);
    private static final Duration SHORTEST_BACKOFF = Duration.ofMillis(100);
    private static final Duration LONGEST_BACKOFF = Duration.ofSeconds(30);
    private static final int MOST_DOUBLINGS = 10;

    private Duration wait = FIRST_WAIT;
    private int roundsWithoutEvent;
    private int failedConnections;

    /**
     * A body may ask for work. A stream with an end marker and no ids would start from the top, and so repeat its
     * events.
     */
    public static boolean isWanted(Options options, Request request, String lastId) {
        return options.reconnect() != null
                ? options.reconnect()
                : request.method().equals("GET")
                        && request.body() == null
                        && (options.endMarker() == null || !lastId.isEmpty());
    }

    /** A connection was opened, and has ended. */
    public void ended(boolean gaveEvents, @Nullable Duration serversWait) {
        failedConnections = 0;
        roundsWithoutEvent = gaveEvents ? 0 : Math.min(roundsWithoutEvent + 1, MOST_DOUBLINGS);
        wait = serversWait == null ? wait : serversWait;
    }

    public void failed() {
        failedConnections++;
        roundsWithoutEvent = Math.min(roundsWithoutEvent + 1, MOST_DOUBLINGS);
    }

    /** Null past the limit. */
    public @Nullable Duration nextWait(Options options, @Nullable KyException failure) {
        Duration asked = failure instanceof HttpStatusException error
                ? error.retryAfter().orElse(Duration.ZERO)
                : Duration.ZERO;
        Duration granted = RetryRules.of(options.retry()).serversWait(asked);
        if (granted == null || failedConnections >= options.maxReconnects()) {
            return null;
        }
        Duration backoff = roundsWithoutEvent == 0 || wait.compareTo(LONGEST_BACKOFF) >= 0
                ? wait
                : Collections.min(Arrays.asList(
                        LONGEST_BACKOFF, longer(wait, SHORTEST_BACKOFF).multipliedBy(1L << roundsWithoutEvent)));
        return longer(backoff, granted);
    }

    private static Duration longer(Duration one, Duration other) {
        return one.compareTo(other) > 0 ? one : other;
    }
}
