package dev.kyjvm.internal.options;

import dev.kyjvm.CallState;
import dev.kyjvm.HookKind;
import dev.kyjvm.Options;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A hook or interceptor of either language, with its types erased so that one runner serves all kinds. */
public final class Hook {
    public final HookKind kind;
    public final @Nullable String name;
    public final Action action;
    /** The type of input that it takes; any other passes it by. */
    public final Class<?> inputType;

    final int priority;

    Hook(HookKind kind, @Nullable String name, int priority, Class<?> inputType, Action action) {
        this.inputType = inputType;
        this.kind = kind;
        this.name = name;
        this.priority = priority;
        this.action = action;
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
