package dev.kyjvm.http;

import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.access.TimingsFactory;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Where the time of a response went. It covers the one request that the response answers, so neither the redirects nor
 * the attempts before it. Immutable.
 *
 * <pre>{@code
 * Timings timings = api.get("users/7").blocking().send().timings();
 * timings.firstByte().ifPresent(wait -> System.out.println("The server took " + wait.toMillis() + " ms"));
 * }</pre>
 *
 * <p>The {@linkplain NetworkPhase phases} do not overlap. One is absent if it did not happen, as DNS on a reused
 * connection, or if the engine cannot measure it. All are absent for an answer from the cache or from a hook.
 */
public final class Timings {
    static {
        Backdoor.install(Timings.class, timings -> (TimingsFactory) Timings::new);
    }

    private static final double NANOS_IN_A_MILLISECOND = 1e6;
    private static final String[] LABELS = {"queue", "DNS", "connect", "TLS", "first byte", "body"};
    static final Timings NONE = new Timings(TimingsFactory.absentPhases(), TimingsFactory.ABSENT, null);

    private final long[] nanosByPhase;
    private final long totalNanos;
    private final @Nullable Boolean connectionReused;

    private Timings(long[] nanosByPhase, long totalNanos, @Nullable Boolean connectionReused) {
        this.nanosByPhase = nanosByPhase;
        this.totalNanos = totalNanos;
        this.connectionReused = connectionReused;
    }

    /** The wait for a rate limiter, and for a free connection of the engine. It is zero if there was none. */
    public Optional<Duration> queue() {
        return of(NetworkPhase.QUEUE);
    }

    /** The look-up of the host's addresses. */
    public Optional<Duration> dns() {
        return of(NetworkPhase.DNS);
    }

    /** The opening of the connection, with any tunnel through a proxy. */
    public Optional<Duration> connect() {
        return of(NetworkPhase.CONNECT);
    }

    /** The TLS handshake. */
    public Optional<Duration> tls() {
        return of(NetworkPhase.TLS);
    }

    /** From the request's first byte to the response's status and headers. An upload is part of it. */
    public Optional<Duration> firstByte() {
        return of(NetworkPhase.FIRST_BYTE);
    }

    /** From the response's headers to the end of its body. It is absent while a streamed body has not ended. */
    public Optional<Duration> body() {
        return of(NetworkPhase.BODY);
    }

    /** All phases together, also those that the engine cannot tell apart. */
    public Optional<Duration> total() {
        return duration(totalNanos);
    }

    /** Whether the connection was open before this request needed one. */
    public Optional<Boolean> connectionReused() {
        return Optional.ofNullable(connectionReused);
    }

    /** What is present, on one line, such as {@code first byte 12.0 ms, total 12.3 ms, reused connection}. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(", ").setEmptyValue("no timings");
        for (int phase = 0; phase < LABELS.length; phase++) {
            describe(text, LABELS[phase], nanosByPhase[phase]);
        }
        describe(text, "total", totalNanos);
        connectionReused().ifPresent(isReused -> text.add(isReused ? "reused connection" : "new connection"));
        return text.toString();
    }

    private Optional<Duration> of(NetworkPhase phase) {
        return duration(nanosByPhase[TimingsFactory.placeOf(phase)]);
    }

    private static Optional<Duration> duration(long nanos) {
        return nanos == TimingsFactory.ABSENT ? Optional.empty() : Optional.of(Duration.ofNanos(nanos));
    }

    private static void describe(StringJoiner text, String label, long nanos) {
        if (nanos != TimingsFactory.ABSENT) {
            text.add(String.format(Locale.ROOT, "%s %.1f ms", label, nanos / NANOS_IN_A_MILLISECOND));
        }
    }
}
