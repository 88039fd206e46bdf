package dev.kyjvm.spring.internal.observe;

import dev.kyjvm.ContextCarrier;
import io.micrometer.tracing.CurrentTraceContext;
import io.micrometer.tracing.TraceContext;
import org.jspecify.annotations.Nullable;

/** Carries the current span, also one that belongs to no observation. */
record TraceCarrier(CurrentTraceContext current) implements ContextCarrier {
    @Override
    public Snapshot capture() {
        TraceContext trace = current.context();
        return trace == null ? NoTrace.INSTANCE : new Captured(trace);
    }

    /** A constant is the same in every process, so calls outside any trace can share a cache in Redis. */
    private enum NoTrace implements Snapshot {
        INSTANCE;

        @Override
        public Scope makeCurrent() {
            return () -> {};
        }
    }

    /** All are equal, since a trace does not say who is asking. Otherwise no two calls could share a token refresh. */
    private final class Captured implements Snapshot {
        private final TraceContext trace;

        Captured(TraceContext trace) {
            this.trace = trace;
        }

        @Override
        public Scope makeCurrent() {
            return current.maybeScope(trace)::close;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Captured;
        }

        @Override
        public int hashCode() {
            return Captured.class.hashCode();
        }
    }
}
