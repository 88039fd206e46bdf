package dev.kyjvm;

import dev.kyjvm.http.ByteSource;
import dev.kyjvm.http.Outcome;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.options.Hook;
import dev.kyjvm.internal.options.Hooks;
import dev.kyjvm.internal.options.Layers;
import dev.kyjvm.json.JsonDocument;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The half of {@link Options.Builder} that adds and removes hooks. */
abstract class HookSetters {
    final Layers layers;

    HookSetters(Layers layers) {
        this.layers = layers;
    }

    /** Removes the hooks, interceptors and stages of that name, inherited ones included. */
    public Options.Builder removeHook(String name) {
        layers.edit(s -> s.update(Hooks.KEY, hooks -> hooks.without(hook -> name.equals(hook.name))));
        return self();
    }

    /** Removes every hook of that kind, those of plugins included. Stages have no kind, and stay. */
    public Options.Builder removeHooks(HookKind kind) {
        layers.edit(s -> s.update(Hooks.KEY, hooks -> hooks.without(hook -> hook.kind == kind)));
        return self();
    }

    /** Edits the options of each call before its request is made. */
    public Options.Builder init(BiConsumer<Options.Builder, CallState> hook) {
        return init(null, hook);
    }

    /** Like {@link #init(BiConsumer)}, in place of any such hook of that name. */
    public Options.Builder init(@Nullable String name, BiConsumer<Options.Builder, CallState> hook) {
        return plainHook(HookKind.INIT, name, Hook.initializer(hook));
    }

    /** Like {@link #init(BiConsumer)}, for a hook that returns a future and holds no thread while it waits. */
    public Options.Builder initAsync(BiFunction<Options.Builder, CallState, ? extends CompletionStage<?>> hook) {
        return initAsync(null, hook);
    }

    /** Like {@link #init(BiConsumer)}, for a hook that returns a future, in place of any such hook of that name. */
    public Options.Builder initAsync(
            @Nullable String name, BiFunction<Options.Builder, CallState, ? extends CompletionStage<?>> hook) {
        return asyncHook(HookKind.INIT, name, (input, call) -> hook.apply((Options.Builder) input, (CallState) call));
    }

    /** Runs once a call. It returns the request to send, or a response that answers the call. */
    public Options.Builder beforeRequest(BiFunction<Request, CallState, ? extends Outcome> hook) {
        return beforeRequest(null, hook);
    }

    /** Like {@link #beforeRequest(BiFunction)}, in place of any such hook of that name. */
    public Options.Builder beforeRequest(
            @Nullable String name, BiFunction<Request, CallState, ? extends Outcome> hook) {
        return plainHook(HookKind.BEFORE_REQUEST, name, (input, call) -> hook.apply((Request) input, (CallState) call));
    }

    /** Like {@link #beforeRequest(BiFunction)}, for a hook that returns a future and holds no thread while it waits. */
    public Options.Builder beforeRequestAsync(
            BiFunction<Request, CallState, ? extends CompletionStage<? extends Outcome>> hook) {
        return beforeRequestAsync(null, hook);
    }

    /**
     * Like {@link #beforeRequest(BiFunction)}, for a hook that returns a future, in place of any such hook of that
     * name.
     */
    public Options.Builder beforeRequestAsync(
            @Nullable String name, BiFunction<Request, CallState, ? extends CompletionStage<? extends Outcome>> hook) {
        return asyncHook(HookKind.BEFORE_REQUEST, name, (input, call) -> hook.apply((Request) input, (CallState) call));
    }

    /** Runs after the wait before a retry. It returns a request, a response or {@link CallState#stop()}. */
    public Options.Builder beforeRetry(BiFunction<Request, CallState, ? extends Outcome> hook) {
        return beforeRetry(null, hook);
    }

    /** Like {@link #beforeRetry(BiFunction)}, in place of any such hook of that name. */
    public Options.Builder beforeRetry(@Nullable String name, BiFunction<Request, CallState, ? extends Outcome> hook) {
        return plainHook(HookKind.BEFORE_RETRY, name, (input, call) -> hook.apply((Request) input, (CallState) call));
    }

    /** Like {@link #beforeRetry(BiFunction)}, for a hook that returns a future and holds no thread while it waits. */
    public Options.Builder beforeRetryAsync(
            BiFunction<Request, CallState, ? extends CompletionStage<? extends Outcome>> hook) {
        return beforeRetryAsync(null, hook);
    }

    /**
     * Like {@link #beforeRetry(BiFunction)}, for a hook that returns a future, in place of any such hook of that name.
     */
    public Options.Builder beforeRetryAsync(
            @Nullable String name, BiFunction<Request, CallState, ? extends CompletionStage<? extends Outcome>> hook) {
        return asyncHook(HookKind.BEFORE_RETRY, name, (input, call) -> hook.apply((Request) input, (CallState) call));
    }

    /** Sees each response before its status is checked. It returns a response or {@link CallState#retry()}. */
    public Options.Builder afterResponse(BiFunction<Response, CallState, ? extends Outcome> hook) {
        return afterResponse(null, hook);
    }

    /** Like {@link #afterResponse(BiFunction)}, in place of any such hook of that name. */
    public Options.Builder afterResponse(
            @Nullable String name, BiFunction<Response, CallState, ? extends Outcome> hook) {
        return plainHook(
                HookKind.AFTER_RESPONSE, name, (input, call) -> hook.apply((Response) input, (CallState) call));
    }

    /** Like {@link #afterResponse(BiFunction)}, for a hook that returns a future and holds no thread while it waits. */
    public Options.Builder afterResponseAsync(
            BiFunction<Response, CallState, ? extends CompletionStage<? extends Outcome>> hook) {
        return afterResponseAsync(null, hook);
    }

    /**
     * Like {@link #afterResponse(BiFunction)}, for a hook that returns a future, in place of any such hook of that
     * name.
     */
    public Options.Builder afterResponseAsync(
            @Nullable String name, BiFunction<Response, CallState, ? extends CompletionStage<? extends Outcome>> hook) {
        return asyncHook(
                HookKind.AFTER_RESPONSE, name, (input, call) -> hook.apply((Response) input, (CallState) call));
    }

    /** Wraps the decoded bytes of a stream before they are cut into items. Downloads pass it by. */
    public Options.Builder beforeStream(BiFunction<ByteSource, CallState, ? extends ByteSource> hook) {
        return beforeStream(null, hook);
    }

    /** Like {@link #beforeStream(BiFunction)}, in place of any such hook of that name. */
    public Options.Builder beforeStream(
            @Nullable String name, BiFunction<ByteSource, CallState, ? extends ByteSource> hook) {
        return plainHook(
                HookKind.BEFORE_STREAM, name, (input, call) -> hook.apply((ByteSource) input, (CallState) call));
    }

    /** Like {@link #beforeStream(BiFunction)}, for a hook that returns a future and holds no thread while it waits. */
    public Options.Builder beforeStreamAsync(
            BiFunction<ByteSource, CallState, ? extends CompletionStage<? extends ByteSource>> hook) {
        return beforeStreamAsync(null, hook);
    }

    /**
     * Like {@link #beforeStream(BiFunction)}, for a hook that returns a future, in place of any such hook of that name.
     */
    public Options.Builder beforeStreamAsync(
            @Nullable String name,
            BiFunction<ByteSource, CallState, ? extends CompletionStage<? extends ByteSource>> hook) {
        return asyncHook(
                HookKind.BEFORE_STREAM, name, (input, call) -> hook.apply((ByteSource) input, (CallState) call));
    }

    /** Maps each streamed item of this type, be it a chunk, line, value or event. Null drops the item. */
    public <T> Options.Builder transformChunk(Class<T> type, BiFunction<T, CallState, ? extends @Nullable T> hook) {
        return transformChunk(null, type, hook);
    }

    /** Like {@link #transformChunk(Class, BiFunction)}, in place of any such hook of that name. */
    public <T> Options.Builder transformChunk(
            @Nullable String name, Class<T> type, BiFunction<T, CallState, ? extends @Nullable T> hook) {
        layers.addHook(HookKind.TRANSFORM_CHUNK, name, type, (Hook.Plain)
                (input, call) -> hook.apply(type.cast(input), (CallState) call));
        return self();
    }

    /**
     * Like {@link #transformChunk(Class, BiFunction)}, for a hook that returns a future and holds no thread while it
     * waits.
     */
    public <T> Options.Builder transformChunkAsync(
            Class<T> type, BiFunction<T, CallState, ? extends CompletionStage<? extends @Nullable T>> hook) {
        return transformChunkAsync(null, type, hook);
    }

    /**
     * Like {@link #transformChunk(Class, BiFunction)}, for a hook that returns a future, in place of any such hook of
     * that name.
     */
    public <T> Options.Builder transformChunkAsync(
            @Nullable String name,
            Class<T> type,
            BiFunction<T, CallState, ? extends CompletionStage<? extends @Nullable T>> hook) {
        layers.addHook(HookKind.TRANSFORM_CHUNK, name, type, (Hook.Async)
                (input, call) -> hook.apply(type.cast(input), (CallState) call));
        return self();
    }

    /** Maps a JSON body before it is bound, as by {@code body.get("data")}, or throws the error that it holds. */
    public Options.Builder beforeParse(BiFunction<JsonDocument, CallState, JsonDocument> hook) {
        return beforeParse(null, hook);
    }

    /** Like {@link #beforeParse(BiFunction)}, in place of any such hook of that name. */
    public Options.Builder beforeParse(@Nullable String name, BiFunction<JsonDocument, CallState, JsonDocument> hook) {
        return plainHook(
                HookKind.BEFORE_PARSE, name, (input, call) -> hook.apply((JsonDocument) input, (CallState) call));
    }

    /** Like {@link #beforeParse(BiFunction)}, for a hook that returns a future and holds no thread while it waits. */
    public Options.Builder beforeParseAsync(
            BiFunction<JsonDocument, CallState, ? extends CompletionStage<JsonDocument>> hook) {
        return beforeParseAsync(null, hook);
    }

    /**
     * Like {@link #beforeParse(BiFunction)}, for a hook that returns a future, in place of any such hook of that name.
     */
    public Options.Builder beforeParseAsync(
            @Nullable String name, BiFunction<JsonDocument, CallState, ? extends CompletionStage<JsonDocument>> hook) {
        return asyncHook(
                HookKind.BEFORE_PARSE, name, (input, call) -> hook.apply((JsonDocument) input, (CallState) call));
    }

    /** Maps a bound and validated value of this type. */
    public <T> Options.Builder afterParse(Class<T> type, BiFunction<T, CallState, ? extends T> hook) {
        return afterParse(null, type, hook);
    }

    /** Like {@link #afterParse(Class, BiFunction)}, in place of any such hook of that name. */
    public <T> Options.Builder afterParse(
            @Nullable String name, Class<T> type, BiFunction<T, CallState, ? extends T> hook) {
        layers.addHook(HookKind.AFTER_PARSE, name, type, (Hook.Plain)
                (input, call) -> hook.apply(type.cast(input), (CallState) call));
        return self();
    }

    /**
     * Like {@link #afterParse(Class, BiFunction)}, for a hook that returns a future and holds no thread while it waits.
     */
    public <T> Options.Builder afterParseAsync(
            Class<T> type, BiFunction<T, CallState, ? extends CompletionStage<? extends T>> hook) {
        return afterParseAsync(null, type, hook);
    }

    /**
     * Like {@link #afterParse(Class, BiFunction)}, for a hook that returns a future, in place of any such hook of that
     * name.
     */
    public <T> Options.Builder afterParseAsync(
            @Nullable String name,
            Class<T> type,
            BiFunction<T, CallState, ? extends CompletionStage<? extends T>> hook) {
        layers.addHook(HookKind.AFTER_PARSE, name, type, (Hook.Async)
                (input, call) -> hook.apply(type.cast(input), (CallState) call));
        return self();
    }

    /** Returns the exception to throw in place of the one given. */
    public Options.Builder beforeError(BiFunction<KyException, CallState, ? extends KyException> hook) {
        return beforeError(null, hook);
    }

    /** Like {@link #beforeError(BiFunction)}, in place of any such hook of that name. */
    public Options.Builder beforeError(
            @Nullable String name, BiFunction<KyException, CallState, ? extends KyException> hook) {
        return plainHook(
                HookKind.BEFORE_ERROR, name, (input, call) -> hook.apply((KyException) input, (CallState) call));
    }

    /** Like {@link #beforeError(BiFunction)}, for a hook that returns a future and holds no thread while it waits. */
    public Options.Builder beforeErrorAsync(
            BiFunction<KyException, CallState, ? extends CompletionStage<? extends KyException>> hook) {
        return beforeErrorAsync(null, hook);
    }

    /**
     * Like {@link #beforeError(BiFunction)}, for a hook that returns a future, in place of any such hook of that name.
     */
    public Options.Builder beforeErrorAsync(
            @Nullable String name,
            BiFunction<KyException, CallState, ? extends CompletionStage<? extends KyException>> hook) {
        return asyncHook(
                HookKind.BEFORE_ERROR, name, (input, call) -> hook.apply((KyException) input, (CallState) call));
    }

    /** Runs exactly once a call, with its failure or cancellation, if any. */
    public Options.Builder onFinally(BiConsumer<@Nullable Throwable, CallState> hook) {
        return onFinally(null, hook);
    }

    /** Like {@link #onFinally(BiConsumer)}, in place of any such hook of that name. */
    public Options.Builder onFinally(@Nullable String name, BiConsumer<@Nullable Throwable, CallState> hook) {
        return plainHook(HookKind.ON_FINALLY, name, Hook.finalizer(hook));
    }

    /** Like {@link #onFinally(BiConsumer)}, for a hook that returns a future and holds no thread while it waits. */
    public Options.Builder onFinallyAsync(
            BiFunction<@Nullable Throwable, CallState, ? extends CompletionStage<?>> hook) {
        return onFinallyAsync(null, hook);
    }

    /**
     * Like {@link #onFinally(BiConsumer)}, for a hook that returns a future, in place of any such hook of that name.
     */
    public Options.Builder onFinallyAsync(
            @Nullable String name, BiFunction<@Nullable Throwable, CallState, ? extends CompletionStage<?>> hook) {
        return asyncHook(
                HookKind.ON_FINALLY,
                name,
                (input, call) -> hook.apply(((Hook.CallOutcome) input).failure, (CallState) call));
    }

    /** Wraps the retry loop: once a call. */
    public Options.Builder interceptCall(Interceptor hook) {
        return interceptCall(null, hook);
    }

    /** Like {@link #interceptCall(Interceptor)}, in place of any such hook of that name. */
    public Options.Builder interceptCall(@Nullable String name, Interceptor hook) {
        return add(Hook.interceptor(HookKind.INTERCEPT_CALL, name, hook.cacheIdentity(), actionOf(hook)));
    }

    /**
     * Like {@link #interceptCall(Interceptor)}, for a hook that returns a future and holds no thread while it waits.
     */
    public Options.Builder interceptCallAsync(Interceptor.Async hook) {
        return interceptCallAsync(null, hook);
    }

    /**
     * Like {@link #interceptCall(Interceptor)}, for a hook that returns a future, in place of any such hook of that
     * name.
     */
    public Options.Builder interceptCallAsync(@Nullable String name, Interceptor.Async hook) {
        return add(Hook.interceptor(HookKind.INTERCEPT_CALL, name, hook.cacheIdentity(), asyncActionOf(hook)));
    }

    /**
     * Adds a stage, which wraps each attempt at that phase. It sees the request with its JSON written, and the response
     * after any redirects, whatever its status. Its time counts for {@code totalTimeout}, not for {@code timeout}.
     *
     * <p>Stages at the same phase run by their plugin's priority, then by its name, and then in the order of adding. So
     * the order of {@code use} never matters. A stage has no {@link HookKind}: remove it by its name, or with its
     * plugin.
     *
     * <pre>{@code
     * Options options = Options.builder()
     *         .interceptAttempt(Phase.AUTH.before(), (request, chain) ->
     *                 chain.proceed(request.withHeader("X-Attempt", "" + chain.call().attempt())))
     *         .build();
     * }</pre>
     */
    public Options.Builder interceptAttempt(Phase phase, Interceptor stage) {
        return interceptAttempt(null, phase, stage);
    }

    /** Like {@link #interceptAttempt(Phase, Interceptor)}, in place of any stage of that name. */
    public Options.Builder interceptAttempt(@Nullable String name, Phase phase, Interceptor stage) {
        return add(Hook.stage(phase, name, stage.cacheIdentity(), actionOf(stage)));
    }

    /**
     * Like {@link #interceptAttempt(Phase, Interceptor)}, for a stage that holds no thread. <b>It must not block</b>,
     * and neither may what it chains to a future: it runs wherever the call runs, which can be a UI thread.
     */
    public Options.Builder interceptAttemptAsync(Phase phase, Interceptor.Async stage) {
        return interceptAttemptAsync(null, phase, stage);
    }

    /** Like {@link #interceptAttemptAsync(Phase, Interceptor.Async)}, in place of any stage of that name. */
    public Options.Builder interceptAttemptAsync(@Nullable String name, Phase phase, Interceptor.Async stage) {
        return add(Hook.stage(phase, name, stage.cacheIdentity(), asyncActionOf(stage)));
    }

    /** Wraps each request on the wire, redirects included. The place for signing. */
    public Options.Builder interceptHop(Interceptor hook) {
        return interceptHop(null, hook);
    }

    /** Like {@link #interceptHop(Interceptor)}, in place of any such hook of that name. */
    public Options.Builder interceptHop(@Nullable String name, Interceptor hook) {
        return add(Hook.interceptor(HookKind.INTERCEPT_HOP, name, hook.cacheIdentity(), actionOf(hook)));
    }

    /** Like {@link #interceptHop(Interceptor)}, for a hook that returns a future and holds no thread while it waits. */
    public Options.Builder interceptHopAsync(Interceptor.Async hook) {
        return interceptHopAsync(null, hook);
    }

    /**
     * Like {@link #interceptHop(Interceptor)}, for a hook that returns a future, in place of any such hook of that
     * name.
     */
    public Options.Builder interceptHopAsync(@Nullable String name, Interceptor.Async hook) {
        return add(Hook.interceptor(HookKind.INTERCEPT_HOP, name, hook.cacheIdentity(), asyncActionOf(hook)));
    }

    private static Hook.Plain actionOf(Interceptor interceptor) {
        return (request, chain) -> interceptor.intercept((Request) request, (Interceptor.Chain) chain);
    }

    private static Hook.Async asyncActionOf(Interceptor.Async interceptor) {
        return (request, chain) -> interceptor.intercept((Request) request, (Interceptor.Chain) chain);
    }

    private Options.Builder add(Hook hook) {
        layers.add(hook);
        return self();
    }

    private Options.Builder plainHook(HookKind kind, @Nullable String name, Hook.Plain action) {
        layers.addHook(kind, name, action);
        return self();
    }

    private Options.Builder asyncHook(HookKind kind, @Nullable String name, Hook.Async action) {
        layers.addHook(kind, name, action);
        return self();
    }

    private Options.Builder self() {
        return (Options.Builder) this;
    }
}
