package dev.kyjvm.internal.call

import dev.kyjvm.CallState
import dev.kyjvm.Interceptor
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.coroutines.CallFuture
import dev.kyjvm.internal.coroutines.awaitShared
import dev.kyjvm.internal.coroutines.blocking
import dev.kyjvm.internal.coroutines.callingThread
import dev.kyjvm.internal.coroutines.javaThreads
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.withContext
import java.util.concurrent.CompletableFuture

/** The rest of the pipeline, as an interceptor of either language sees it. What it starts is a child of [scope]. */
internal open class InterceptorChain(protected val chain: Chain, protected val scope: CoroutineScope) :
    Interceptor.Chain {
    protected val callingThread = scope.coroutineContext.callingThread

    open suspend fun proceedSuspending(request: Request): Response {
        // The interceptor may have added a secret, and its answer need not show this request.
        chain.call.sent.add(request)
        return chain.proceed(request)
    }

    override fun call(): CallState = chain.call

    override fun proceed(request: Request): Response = if (callingThread != null) {
        blocking(scope.coroutineContext) { proceedSuspending(request) }
    } else {
        blocking { proceedAsync(request).awaitShared() }
    }

    override fun proceedAsync(request: Request): CompletableFuture<Response> = CallFuture.start(
        scope,
        callingThread ?: javaThreads,
    ) {
        // Back on the caller's dispatcher, for the suspend hooks further in.
        withContext(scope.coroutineContext.minusKey(Job)) { runCatching { proceedSuspending(request) } }.getOrThrow()
    }
}
