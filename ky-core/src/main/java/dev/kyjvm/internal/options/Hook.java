package dev.kyjvm.internal.options;

import dev.kyjvm.CallState;
import dev.kyjvm.HookKind;
import dev.kyjvm.Options;
import dev.kyjvm.Phase;
import dev.kyjvm.spi.CacheIdentity;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A hook, interceptor or stage of either language, with its types erased so that one runner serves all kinds. */
public final class Hook {
    /** Null for a stage. */
    public final @Nullable HookKind kind;

    /** Null for all but a stage. */
    public final @Nullable Phase phase;

    public final @Nullable String name;
    public final Action action;

    /** The type of input that it takes; any other passes it by. */
    public final Class<?> inputType;

    /** Null where it is not known what credentials this adds. */
    public final @Nullable CacheIdentity cacheIdentity;

    private Hook(
            @Nullable HookKind kind,
            @Nullable Phase phase,
            @Nullable String name,
            Action action,
            Class<?> inputType,
            @Nullable CacheIdentity cacheIdentity) {
        this.kind = kind;
        this.phase = phase;
        this.name = name;
        this.action = action;
        this.inputType = inputType;
        this.cacheIdentity = cacheIdentity;
    }

    public static Hook of(HookKind kind, @Nullable String name, Class<?> inputType, Action action) {
        return new Hook(kind, null, name, action, inputType, null);
    }

    public static Hook interceptor(
            HookKind kind, @Nullable String name, @Nullable CacheIdentity identity, Action action) {
        return new Hook(kind, null, name, action, Object.class, identity);
    }

    public static Hook stage(Phase phase, @Nullable String name, @Nullable CacheIdentity identity, Action action) {
        Objects.requireNonNull(phase, "interceptAttempt needs a phase");
        return new Hook(null, phase, name, action, Object.class, identity);
    }

    boolean replaces(Hook other) {
        return kind == other.kind && name != null && name.equals(other.name);
    }

    public static Plain initializer(BiConsumer<Options.Builder, CallState> hook) {
        return (input, scope) -> {
            hook.accept((Options.Builder) input, (CallState) scope);
            return null;
        };
    }

    public static Plain finalizer(BiConsumer<@Nullable Throwable, CallState> hook) {
        return (input, scope) -> {
            hook.accept(((CallOutcome) input).failure, (CallState) scope);
            return null;
        };
    }

    /** Plain, async or suspending. Its scope is the call, or for an interceptor the chain. */
    public interface Action {}

    /** May block. */
    public interface Plain extends Action {
        @Nullable
        Object run(Object input, Object scope);
    }

    /** Returns a stage to wait for. */
    public interface Async extends Action {
        CompletionStage<?> run(Object input, Object scope);
    }

    /** The input of {@code onFinally}. */
    public static final class CallOutcome {
        public final @Nullable Throwable failure;

        public CallOutcome(@Nullable Throwable failure) {
            this.failure = failure;
        }
    }
}
