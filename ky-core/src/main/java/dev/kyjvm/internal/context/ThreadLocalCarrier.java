package dev.kyjvm.internal.context;

import dev.kyjvm.ContextCarrier;
import org.jspecify.annotations.Nullable;

/** Carries one thread-local. Its value is shared with the caller, not copied. */
public final class ThreadLocalCarrier<T extends @Nullable Object> implements ContextCarrier {
    private final ThreadLocal<T> local;

    public ThreadLocalCarrier(ThreadLocal<T> local) {
        this.local = local;
    }

    @Override
    public Snapshot capture() {
        return new Value(local.get());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ThreadLocalCarrier<?> that && local.equals(that.local);
    }

    @Override
    public int hashCode() {
        return local.hashCode();
    }

    /** The caller's value. */
    final class Value implements Snapshot {
        final T captured;

        private Value(T captured) {
            this.captured = captured;
        }

        @Override
        public Scope makeCurrent() {
            T before = local.get();
            local.set(captured);
            return before == null ? local::remove : () -> local.set(before);
        }
    }
}
