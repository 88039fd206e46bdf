package dev.kyjvm.internal.call

import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.coroutines.CallFuture
import dev.kyjvm.internal.coroutines.javaThreads
import dev.kyjvm.internal.format.json.JsonBodies
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import java.util.concurrent.CancellationException
import java.util.concurrent.CompletableFuture
import java.util.concurrent.atomic.AtomicBoolean
import java.util.concurrent.atomic.AtomicInteger
import kotlin.coroutines.EmptyCoroutineContext

/** The chain of a stage that was added with interceptAttempt. */
internal open class StageChain(private val received: Request, chain: Chain, scope: CoroutineScope) :
    InterceptorChain(chain, scope) {
    private val call = chain.call

    /** Whether the latest request has been sent. A blocking proceed has no other. */
    @Volatile private var wasLatestSent = AtomicBoolean()

    override suspend fun proceedSuspending(request: Request): Response {
        val wasSent = AtomicBoolean()
        wasLatestSent = wasSent
        currentCoroutineContext().ensureActive()
        try {
            return chain.onServerWait { wasSent.set(true) }.proceed(prepared(request))
        } catch (cancellation: CancellationException) {
            throw if (wasSent.get() && cancellation.isCancellationByTimeout()) timeout() else cancellation
        }
    }

    override fun proceed(request: Request): Response = try {
        super.proceed(request)
    } catch (interrupt: CancellationException) {
        // A blocked thread learns of the call's end by an interrupt, which does not say why.
        val reason = runCatching { scope.ensureActive() }.exceptionOrNull()
        throw if (wasLatestSent.get() && reason?.isCancellationByTimeout() == true) timeout() else interrupt
    }

    override fun finalAnswer(response: Response): Response = call.finalAnswer(response)

    override fun proceedDetached(request: Request): CompletableFuture<Response> {
        val detached = chain.inCall(call.detached())
        val prepared = prepared(request)
        return CallFuture.startInPlace(call.detachedScope(scope.coroutineContext)) { detached.proceed(prepared) }
    }

    override fun credentialsFingerprint(request: Request): String = chain.credentialsFingerprint(prepared(request))

    /** A stage that judges servers must be able to tell their silence from a caller who has left. */
    private fun timeout() = RequestTimeoutException("the call's time ran out while it waited for the server", call)

    /** The stage may have made the request from scratch, and later stages count on its secret marks and its bytes. */
    private fun prepared(request: Request): Request = JsonBodies.written(request.withSecretsOf(received), call.codec)
}

/** The chain of a stage that never blocks. What it starts stays on the call's dispatcher, where it can. */
internal class AsyncStageChain(received: Request, chain: Chain, scope: CoroutineScope) :
    StageChain(received, chain, scope) {
    private val running = AtomicInteger()

    override fun proceed(request: Request): Response =
        error("An async stage must not block: call proceedAsync, or add the stage with interceptAttempt")

    override fun proceedAsync(request: Request): CompletableFuture<Response> {
        val overlaps = running.getAndIncrement() > 0
        // A calling thread serves one request at a time, and may block in it. Workers get the others.
        val place = if (overlaps && callingThread != null) javaThreads else EmptyCoroutineContext
        return CallFuture.startInPlace(scope, place) {
            try {
                proceedSuspending(request)
            } finally {
                running.decrementAndGet()
            }
        }
    }
}
