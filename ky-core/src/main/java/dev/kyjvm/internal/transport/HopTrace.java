package dev.kyjvm.internal.transport;

import static dev.kyjvm.internal.access.TimingsFactory.ABSENT;
import static dev.kyjvm.internal.access.TimingsFactory.placeOf;

import dev.kyjvm.engine.ExchangeTrace;
import dev.kyjvm.http.NetworkPhase;
import dev.kyjvm.http.Timings;
import dev.kyjvm.internal.access.HopFacts;
import dev.kyjvm.internal.access.TimingsFactory;
import java.net.SocketAddress;
import java.util.Arrays;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** How far one hop has come, and what each phase took. The engine reports up to the head, and the library from there. */
public final class HopTrace implements ExchangeTrace, HopFacts {
    private final LongSupplier nanoTime;
    private final boolean isHttps;
    private final long[] nanosByPhase = TimingsFactory.absentPhases();
    private final long start;
    private volatile @Nullable Runnable onPhase;
    private @Nullable NetworkPhase phase;
    private long phaseStart;
    private @Nullable SocketAddress address;
    private @Nullable Boolean isReused;
    private @Nullable String protocol;

    /** Stays true once set, whatever phase follows. */
    private boolean mayHaveSent;

    private boolean isGivenUp;
    private boolean isConnectTimeout;
    private boolean hasHead;

    HopTrace(LongSupplier nanoTime, boolean isHttps, long nanosInLimiter) {
        this.nanoTime = nanoTime;
        this.isHttps = isHttps;
        nanosByPhase[placeOf(NetworkPhase.QUEUE)] = nanosInLimiter;
        start = nanoTime.getAsLong() - nanosInLimiter;
    }

    /** Runs after each report of the engine, outside the lock. */
    void onPhase(Runnable listener) {
        onPhase = listener;
    }

    @Override
    public void queued() {
        prepare(NetworkPhase.QUEUE, null);
    }

    @Override
    public void lookingUp() {
        prepare(NetworkPhase.DNS, null);
    }

    @Override
    public void connecting(@Nullable SocketAddress address) {
        prepare(NetworkPhase.CONNECT, address);
    }

    @Override
    public void shakingHands() {
        prepare(NetworkPhase.TLS, null);
    }

    @Override
    public boolean sending(@Nullable SocketAddress peer, @Nullable Boolean isReused) {
        synchronized (this) {
            if (isGivenUp) {
                return false;
            }
            if (!hasHead) {
                enter(NetworkPhase.FIRST_BYTE);
                mayHaveSent = true;
                address = peer;
                this.isReused = isReused;
            }
        }
        tellListener();
        return true;
    }

    @Override
    public boolean sendingUnobserved() {
        synchronized (this) {
            if (isGivenUp) {
                return false;
            }
            enter(null);
            Arrays.fill(nanosByPhase, placeOf(NetworkPhase.DNS), nanosByPhase.length, ABSENT);
            address = null;
            isReused = null;
        }
        tellListener();
        return true;
    }

    @Override
    public synchronized void failedIn(NetworkPhase failedPhase, boolean isConnectTimeout) {
        if (phase == null && !isGivenUp && !hasHead) {
            enter(failedPhase);
            mayHaveSent |= failedPhase.compareTo(NetworkPhase.FIRST_BYTE) >= 0;
            this.isConnectTimeout = isConnectTimeout;
        }
    }

    synchronized void receivedHead(@Nullable String protocol, boolean hasBody) {
        enter(hasBody ? NetworkPhase.BODY : null);
        mayHaveSent = true;
        hasHead = true;
        this.protocol = protocol;
    }

    synchronized void receivedBody() {
        if (phase == NetworkPhase.BODY) {
            enter(null);
        }
    }

    /** True if nothing has been written. The engine is then told to write nothing later, so the answer stays true. */
    synchronized boolean giveUpIfUnsent() {
        isGivenUp |= phase != null && !mayHaveSent;
        return isGivenUp;
    }

    /** False if the connection became ready first. */
    synchronized boolean timeOutIfConnecting() {
        if (isConnecting()) {
            isConnectTimeout = true;
            isGivenUp = !mayHaveSent;
        }
        return isConnectTimeout;
    }

    synchronized boolean isConnecting() {
        return phase == NetworkPhase.DNS || phase == NetworkPhase.CONNECT || phase == NetworkPhase.TLS;
    }

    synchronized boolean isConnectTimeout() {
        return isConnectTimeout;
    }

    /** Null where the engine does not say, and once the body has ended. */
    public synchronized @Nullable NetworkPhase phase() {
        return phase;
    }

    @Override
    public synchronized @Nullable SocketAddress address() {
        return address;
    }

    @Override
    public synchronized @Nullable String protocol() {
        return protocol;
    }

    @Override
    public synchronized Timings timings(TimingsFactory factory) {
        long[] nanos = nanosByPhase.clone();
        if (isHttps && nanos[placeOf(NetworkPhase.TLS)] == ABSENT) {
            // The handshake is hidden in it.
            nanos[placeOf(NetworkPhase.CONNECT)] = ABSENT;
        }
        return factory.create(nanos, phaseStart - start, isReused);
    }

    private void prepare(NetworkPhase next, @Nullable SocketAddress target) {
        synchronized (this) {
            if (isGivenUp || isConnectTimeout || hasHead) {
                return;
            }
            enter(next);
            if (next != NetworkPhase.TLS) {
                address = target;
            }
        }
        tellListener();
    }

    private void enter(@Nullable NetworkPhase next) {
        long now = nanoTime.getAsLong();
        if (phase != null) {
            int ended = placeOf(phase);
            nanosByPhase[ended] = Math.max(nanosByPhase[ended], 0) + Math.max(now - phaseStart, 0);
        }
        phase = next;
        phaseStart = now;
    }

    private void tellListener() {
        Runnable listener = onPhase;
        if (listener != null) {
            listener.run();
        }
    }
}
