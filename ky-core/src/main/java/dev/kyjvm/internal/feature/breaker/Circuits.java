package dev.kyjvm.internal.feature.breaker;

import dev.kyjvm.plugin.resilience.CircuitBreaker;
import dev.kyjvm.plugin.resilience.CircuitBreaker.State;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The circuits of one breaker, by scope. Only those that have seen a failure are held. The time is handed in. */
public final class Circuits {
    private static final int MOST_CIRCUITS = 10_000;

    private final BreakerSettings settings;

    /** In the order of their last use. */
    private final Map<String, Circuit> byScope = new LinkedHashMap<>(16, 0.75f, true);

    /** What an attempt says of the server. A cancelled one says nothing. */
    enum Verdict {
        HEALTHY,
        FAILING,
        UNKNOWN
    }

    /** Whether one attempt may be sent. */
    static final class Admission {
        /** The time until a probe can pass; null if the attempt may be sent. */
        final @Nullable Duration refusedFor;

        private final String scope;
        private final boolean isProbe;

        private Admission(String scope, boolean isProbe, @Nullable Duration refusedFor) {
            this.scope = scope;
            this.isProbe = isProbe;
            this.refusedFor = refusedFor;
        }
    }

    private static final class Circuit {
        State state = State.CLOSED;
        int failures;
        Instant openedAt = Instant.MIN;
        boolean hasProbeOut;
    }

    public Circuits(BreakerSettings settings) {
        this.settings = settings;
    }

    public synchronized State state(String scope) {
        Circuit circuit = byScope.get(scope);
        return circuit == null ? State.CLOSED : circuit.state;
    }

    synchronized Admission admit(String scope, Instant now) {
        Circuit circuit = byScope.get(scope);
        if (circuit == null || circuit.state == State.CLOSED) {
            return new Admission(scope, false, null);
        }
        // A clock that was set back must not keep the circuit open.
        if (now.isBefore(circuit.openedAt)) {
            circuit.openedAt = now;
        }
        Duration left = settings.openFor.minus(Duration.between(circuit.openedAt, now));
        if (circuit.hasProbeOut || left.compareTo(Duration.ZERO) > 0) {
            return new Admission(scope, false, left.isNegative() ? Duration.ZERO : left);
        }
        circuit.hasProbeOut = true;
        move(scope, circuit, State.HALF_OPEN);
        return new Admission(scope, true, null);
    }

    synchronized void record(Admission admission, Verdict verdict, Instant now) {
        String scope = admission.scope;
        Circuit circuit = verdict == Verdict.FAILING ? circuitOf(scope) : byScope.get(scope);
        // An attempt from before the circuit opened has no say any more.
        if (circuit == null || (circuit.state != State.CLOSED && !admission.isProbe)) {
            return;
        }
        circuit.hasProbeOut = false;
        if (verdict == Verdict.HEALTHY) {
            byScope.remove(scope);
            move(scope, circuit, State.CLOSED);
        } else if (verdict == Verdict.FAILING) {
            circuit.failures++;
            if (admission.isProbe || circuit.failures >= settings.failureThreshold) {
                circuit.openedAt = now;
                move(scope, circuit, State.OPEN);
            }
        }
    }

    private Circuit circuitOf(String scope) {
        Circuit circuit = byScope.computeIfAbsent(scope, unknown -> new Circuit());
        if (byScope.size() > MOST_CIRCUITS) {
            byScope.remove(byScope.keySet().iterator().next());
        }
        return circuit;
    }

    /** Listeners are told under the lock, so that they hear the changes in order. */
    private void move(String scope, Circuit circuit, State to) {
        State from = circuit.state;
        if (from == to) {
            return;
        }
        circuit.state = to;
        for (CircuitBreaker.StateListener listener : settings.listeners) {
            try {
                listener.onStateChange(scope, from, to);
            } catch (VirtualMachineError fatal) {
                throw fatal;
            } catch (Throwable failure) {
                LoggerFactory.getLogger("dev.kyjvm").warn("A listener failed", failure);
            }
        }
    }
}
