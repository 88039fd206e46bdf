package dev.kyjvm.internal.feature.breaker;

import dev.kyjvm.http.Request;
import dev.kyjvm.internal.call.Listeners;
import dev.kyjvm.internal.collections.Recent;
import dev.kyjvm.internal.feature.retry.RetryRules;
import dev.kyjvm.plugin.resilience.CircuitBreaker;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The circuits of one breaker. Only those that have seen a failure are held. */
public final class Breakers {
    private static final int MOST_CIRCUITS = 10_000;

    public Function<Request, String> scope = request -> request.url().origin();
    public int failureThreshold = 5;
    public Duration openFor = Duration.ofSeconds(5);
    public Set<Integer> failureStatusCodes = RetryRules.statuses(500, 502, 503, 504);
    public boolean answersWhenOpen;
    public List<CircuitBreaker.StateListener> listeners = Collections.emptyList();

    private final Recent<String, Circuit> circuits = new Recent<>(MOST_CIRCUITS);

    /** How an attempt ended. A cancelled one says nothing of the server. */
    public enum Verdict {
        GOOD,
        BAD,
        NONE
    }

    /** The answer to one attempt's wish to pass. */
    public static final class Pass {
        /** Null if it may pass. */
        public final @Nullable Duration refusedFor;

        private final String scope;
        private final boolean isProbe;

        private Pass(String scope, boolean isProbe, @Nullable Duration refusedFor) {
            this.scope = scope;
            this.isProbe = isProbe;
            this.refusedFor = refusedFor;
        }
    }

    private static final class Circuit {
        CircuitBreaker.State state = CircuitBreaker.State.CLOSED;
        int failures;
        Instant openedAt = Instant.MIN;
        boolean probing;
    }

    public synchronized CircuitBreaker.State state(String name) {
        Circuit circuit = circuits.get(name);
        return circuit == null ? CircuitBreaker.State.CLOSED : circuit.state;
    }

    public Pass enter(Request request, Instant now) {
        return enter(scope.apply(request), now);
    }

    public synchronized void leave(Pass pass, Verdict verdict, Instant now) {
        Circuit circuit = verdict == Verdict.BAD
                ? circuits.computeIfAbsent(pass.scope, name -> new Circuit())
                : circuits.get(pass.scope);
        // An attempt from before the circuit opened has no say any more.
        if (circuit == null || (circuit.state != CircuitBreaker.State.CLOSED && !pass.isProbe)) {
            return;
        }
        circuit.probing = false;
        if (verdict == Verdict.GOOD) {
            circuits.remove(pass.scope);
            move(pass.scope, circuit, CircuitBreaker.State.CLOSED);
        } else if (verdict == Verdict.BAD && (pass.isProbe || ++circuit.failures >= failureThreshold)) {
            circuit.openedAt = now;
            move(pass.scope, circuit, CircuitBreaker.State.OPEN);
        }
    }

    private synchronized Pass enter(String name, Instant now) {
        Circuit circuit = circuits.get(name);
        if (circuit == null || circuit.state == CircuitBreaker.State.CLOSED) {
            return new Pass(name, false, null);
        }
        // A clock that was set back must not keep the circuit open.
        circuit.openedAt = now.isBefore(circuit.openedAt) ? now : circuit.openedAt;
        Duration left = openFor.minus(Duration.between(circuit.openedAt, now));
        if (circuit.probing || left.compareTo(Duration.ZERO) > 0) {
            return new Pass(name, false, left.isNegative() ? Duration.ZERO : left);
        }
        circuit.probing = true;
        move(name, circuit, CircuitBreaker.State.HALF_OPEN);
        return new Pass(name, true, null);
    }

    /** Listeners are told under the lock, so that they hear the changes in order. */
    private void move(String name, Circuit circuit, CircuitBreaker.State to) {
        CircuitBreaker.State from = circuit.state;
        circuit.state = to;
        if (from != to) {
            Listeners.tell(listeners, listener -> listener.onStateChange(name, from, to));
        }
    }
}
