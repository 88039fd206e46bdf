package dev.kyjvm.dsl

import dev.kyjvm.CallState
import dev.kyjvm.HookKind
import dev.kyjvm.KyException
import dev.kyjvm.Options
import dev.kyjvm.Phase
import dev.kyjvm.http.ByteSource
import dev.kyjvm.http.Outcome
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.bridge.Suspending
import dev.kyjvm.json.JsonDocument
import dev.kyjvm.spi.CacheIdentity
import kotlinx.coroutines.flow.Flow
import kotlin.reflect.KClass
import kotlin.reflect.cast

/** Hooks run in the caller's coroutine context. A later layer can replace or remove one by its name. */
@KyDsl
public sealed class HooksScope(internal val builder: Options.Builder) {
    /** Edits the options of each call before its request is made. */
    public fun init(name: String? = null, hook: suspend OptionsScope.(CallState) -> Unit) {
        Suspending.addHook(builder, HookKind.INIT, name) { input, call ->
            OptionsScope(input as Options.Builder).hook(call)
        }
    }

    /** Runs once a call. It returns the request to send, or a response that answers the call. */
    public fun beforeRequest(name: String? = null, hook: suspend CallScope.(Request) -> Outcome) {
        Suspending.addHook(builder, HookKind.BEFORE_REQUEST, name) { input, call ->
            CallScope(call).hook(input as Request)
        }
    }

    /** Runs after the wait before a retry. It returns a request, a response or `stop()`. */
    public fun beforeRetry(name: String? = null, hook: suspend CallScope.(Request) -> Outcome) {
        Suspending.addHook(builder, HookKind.BEFORE_RETRY, name) { input, call ->
            CallScope(call).hook(input as Request)
        }
    }

    /** Sees each response before its status is checked. It returns a response or `retry()`. */
    public fun afterResponse(name: String? = null, hook: suspend CallScope.(Response) -> Outcome) {
        Suspending.addHook(builder, HookKind.AFTER_RESPONSE, name) { input, call ->
            CallScope(call).hook(input as Response)
        }
    }

    /** Maps the decoded bytes of a stream before they are cut into items. The flow runs on a worker thread. */
    public fun beforeStream(name: String? = null, hook: suspend CallScope.(Flow<ByteArray>) -> Flow<ByteArray>) {
        Suspending.addHook(builder, HookKind.BEFORE_STREAM, name) { input, call ->
            Suspending.sourceOf(CallScope(call).hook(Suspending.chunksOf(input as ByteSource)))
        }
    }

    /** Maps each streamed item of this class, be it a chunk, line, value or event. Null drops the item. */
    public inline fun <reified T : Any> transformChunk(
        name: String? = null,
        noinline hook: suspend CallScope.(T) -> T?,
    ) {
        transformChunk(name, T::class, hook)
    }

    /** Like the reified [transformChunk], for a class that is known only at run time. */
    public fun <T : Any> transformChunk(name: String?, type: KClass<T>, hook: suspend CallScope.(T) -> T?) {
        Suspending.addItemHook(builder, HookKind.TRANSFORM_CHUNK, name, type.javaObjectType) { item, call ->
            CallScope(call).hook(type.cast(item))
        }
    }

    /** Maps a JSON body before it is bound, as by `body["data"]`, or throws the error that it holds. */
    public fun beforeParse(name: String? = null, hook: suspend CallScope.(JsonDocument) -> JsonDocument) {
        Suspending.addHook(builder, HookKind.BEFORE_PARSE, name) { input, call ->
            CallScope(call).hook(input as JsonDocument)
        }
    }

    /** Maps a bound and validated value of this class. */
    public inline fun <reified T : Any> afterParse(name: String? = null, noinline hook: suspend CallScope.(T) -> T) {
        afterParse(name, T::class, hook)
    }

    /** Like the reified [afterParse], for a class that is known only at run time. */
    public fun <T : Any> afterParse(name: String?, type: KClass<T>, hook: suspend CallScope.(T) -> T) {
        Suspending.addItemHook(
            builder,
            HookKind.AFTER_PARSE,
            name,
            type.javaObjectType,
        ) { value, call -> CallScope(call).hook(type.cast(value)) }
    }

    /** Returns the exception to throw in place of the one given. */
    public fun beforeError(name: String? = null, hook: suspend CallScope.(KyException) -> KyException) {
        Suspending.addHook(builder, HookKind.BEFORE_ERROR, name) { input, call ->
            CallScope(call).hook(input as KyException)
        }
    }

    /** Runs exactly once a call, with its failure or cancellation, if any. */
    public fun onFinally(name: String? = null, hook: suspend CallScope.(Throwable?) -> Unit) {
        Suspending.addHook(builder, HookKind.ON_FINALLY, name) { input, call ->
            CallScope(call).hook(input as Throwable?)
        }
    }

    /** Wraps the retry loop: once a call. */
    public fun interceptCall(
        name: String? = null,
        onlyIf: (Request) -> Boolean = { true },
        interceptor: suspend ChainScope.(Request) -> Response,
    ) {
        intercept(HookKind.INTERCEPT_CALL, name, null, onlyIf, interceptor)
    }

    /**
     * Adds a stage, which wraps each attempt at that phase. It sees the request with its JSON written, and the response
     * after any redirects, whatever its status. Its time counts for `totalTimeout`, not for `timeout`.
     *
     * Stages at the same phase run by their plugin's priority, then by its name, and then in the order of adding. A
     * stage after the cache or dedupe should give a [cacheIdentity]. Remove a stage by its [name], or with its plugin.
     *
     * ```kotlin
     * val numbered = api.extend {
     *     interceptAttempt(Phase.AUTH.before()) { request -> proceed(request.withHeader("X-Attempt", "$attempt")) }
     * }
     * ```
     */
    public fun interceptAttempt(
        phase: Phase,
        name: String? = null,
        cacheIdentity: CacheIdentity? = null,
        onlyIf: (Request) -> Boolean = { true },
        stage: suspend StageScope.(Request) -> Response,
    ) {
        Suspending.addStage(builder, phase, name, cacheIdentity) { request, chain, next ->
            if (onlyIf(request)) StageScope(chain, next).stage(request) else next(request)
        }
    }

    /** Wraps each request on the wire, redirects included. The place for signing. */
    public fun interceptHop(
        name: String? = null,
        onlyIf: (Request) -> Boolean = { true },
        interceptor: suspend ChainScope.(Request) -> Response,
    ) {
        intercept(HookKind.INTERCEPT_HOP, name, null, onlyIf, interceptor)
    }

    /** Wraps each request on the wire, and tells the cache and dedupe whose requests it sends. */
    public fun interceptHop(
        cacheIdentity: CacheIdentity,
        name: String? = null,
        onlyIf: (Request) -> Boolean = { true },
        interceptor: suspend ChainScope.(Request) -> Response,
    ) {
        intercept(HookKind.INTERCEPT_HOP, name, cacheIdentity, onlyIf, interceptor)
    }

    /** Removes the hooks, interceptors and stages of that name, inherited ones included. */
    public fun removeHook(name: String) {
        builder.removeHook(name)
    }

    /** Removes every hook of that kind, those of plugins included. Stages have no kind, and stay. */
    public fun removeHooks(kind: HookKind) {
        builder.removeHooks(kind)
    }

    private fun intercept(
        kind: HookKind,
        name: String?,
        cacheIdentity: CacheIdentity?,
        onlyIf: (Request) -> Boolean,
        interceptor: suspend ChainScope.(Request) -> Response,
    ) {
        Suspending.addInterceptor(builder, kind, name, cacheIdentity) { request, chain, next ->
            if (onlyIf(request)) ChainScope(chain.call(), next).interceptor(request) else next(request)
        }
    }
}
