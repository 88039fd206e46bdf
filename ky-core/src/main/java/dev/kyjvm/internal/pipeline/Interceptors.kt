package dev.kyjvm.internal.pipeline

import dev.kyjvm.CallState
import dev.kyjvm.HookKind
import dev.kyjvm.Interceptor
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.options.Hooks
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.cancelChildren
import kotlinx.coroutines.sync.Mutex
import kotlinx.coroutines.sync.withLock
import kotlinx.coroutines.withContext
import java.util.concurrent.CompletableFuture

/** The rest of the pipeline, as an interceptor of either language sees it. */
public class InterceptorChain internal constructor(
    private val call: CallState,
    private val scope: CoroutineScope,
    public val next: suspend (Request) -> Response,
) : Interceptor.Chain {
    private val callingThread = scope.coroutineContext.callingThread

    override fun call(): CallState = call

    override fun proceed(request: Request): Response = if (callingThread != null) {
        blocking(scope.coroutineContext) { next(request) }
    } else {
        blocking { proceedAsync(request).awaitShared() }
    }

    override fun proceedAsync(request: Request): CompletableFuture<Response> = CallFuture.start(scope, callingThread) {
        // Back on the caller's dispatcher, for the suspend hooks further in.
        withContext(scope.coroutineContext.minusKey(Job)) { runCatching { next(request) } }.getOrThrow()
    }
}

internal suspend inline fun RunningCall.intercepted(
    kind: HookKind,
    request: Request,
    crossinline inner: suspend (Request) -> Response,
): Response = if (settings[Hooks.KEY].of(kind).isEmpty()) {
    inner(request)
} else {
    throughInterceptors(kind, request) {
        inner(it)
    }
}

internal suspend fun RunningCall.throughInterceptors(
    kind: HookKind,
    request: Request,
    inner: suspend (Request) -> Response,
): Response {
    val interceptors = settings[Hooks.KEY].of(kind)

    suspend fun from(index: Int, request: Request): Response {
        val interceptor = interceptors.getOrNull(index) ?: return inner(request)
        return scoped {
            val chain = InterceptorChain(this@throughInterceptors, this) { from(index + 1, it) }
            try {
                adopt(interceptor.run(request, chain) as? Response ?: interceptor.wrongOutcome("a response"))
            } finally {
                // It may have answered without waiting for what it started.
                coroutineContext.cancelChildren()
            }
        }
    }
    return from(0, request)
}

/** The call has one request and one attempt count, so an interceptor's overlapping proceeds take turns. */
internal suspend inline fun RunningCall.throughCallInterceptors(
    crossinline inner: suspend (Request) -> Response,
): Response {
    if (settings[Hooks.KEY].of(HookKind.INTERCEPT_CALL).isEmpty()) return inner(request())
    val turn = Mutex()
    return throughInterceptors(HookKind.INTERCEPT_CALL, request()) { request -> turn.withLock { inner(request) } }
}
