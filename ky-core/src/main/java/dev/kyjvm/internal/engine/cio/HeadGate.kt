package dev.kyjvm.internal.engine.cio

import dev.kyjvm.internal.engine.common.BrokenReply
import dev.kyjvm.internal.engine.common.RawHead
import io.ktor.utils.io.ByteReadChannel
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineExceptionHandler
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.Continuation
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext

/**
 * Holds back CIO's parser until the reply's head has arrived whole and has been mended. That parser has no limit,
 * notices no cancellation while bytes keep coming, and refuses heads that browsers read. Where the request
 * [hasEscapes], its head is held back in the same way. After a 101, [onUpgrade] gets the connection, and the
 * parser never runs. Everything else runs on the [threads] as usual.
 */
internal class HeadGate(
    private val call: CoroutineContext,
    private var hasEscapes: Boolean,
    private val onUpgrade: ((RawHead, CioFrames) -> Unit)?,
) : AbstractCoroutineContextElement(ContinuationInterceptor),
    ContinuationInterceptor {
    private val threads = checkNotNull(call[ContinuationInterceptor])

    /**
     * Completes once a reply would be seen. A body that is sent earlier can provoke a reset that discards the reply.
     */
    val isListening = CompletableDeferred<Unit>()

    @Volatile var head: TakenHead? = null
        private set

    @Volatile private var isWriting = false

    override fun <T> interceptContinuation(continuation: Continuation<T>): Continuation<T> {
        if (!KtorInternals.holdsRequest(continuation)) return interceptOther(continuation)
        KtorInternals.inputOf(continuation)?.let { input ->
            return Held(continuation, afterStart = { isListening.complete(Unit) }) {
                head =
                    input.takeHead { raw -> upgrade(raw, input, continuation) }
            }
        }
        if (isWriting) return threads.interceptContinuation(continuation)
        check(!hasEscapes) { "this version of Ktor cannot send a header value that is not UTF-8" }
        isWriting = true
        // The headers are written in place, as they are without this gate, which saves two changes of thread.
        return continuation
    }

    private suspend fun upgrade(raw: RawHead, input: ByteReadChannel, parser: Continuation<*>) {
        if (onUpgrade == null) throw BrokenReply("the server ended the exchange with status ${raw.status()}")
        val output = checkNotNull(KtorInternals.outputOf(parser)) { "this version of Ktor cannot open a WebSocket" }
        onUpgrade.invoke(raw, CioFrames(input, output))
        awaitCancellation()
    }

    /** Of the other coroutines, the first that reads a channel copies the request to the connection. */
    private fun <T> interceptOther(continuation: Continuation<T>): Continuation<T> {
        val request: ByteReadChannel? = if (hasEscapes) KtorInternals.inputOf(continuation) else null
        if (request == null) return threads.interceptContinuation(continuation)
        hasEscapes = false
        return Held(continuation) { request.undoEscapesInHead() }
    }

    override fun releaseInterceptedContinuation(continuation: Continuation<*>) {
        if (continuation !is Held<*>) threads.releaseInterceptedContinuation(continuation)
    }

    /** A coroutine that starts only after the [preparation]. */
    private inner class Held<T>(
        private val coroutine: Continuation<T>,
        private val afterStart: () -> Unit = {},
        private val preparation: suspend () -> Unit,
    ) : Continuation<T> {
        private val later = threads.interceptContinuation(coroutine)
        private var started = false

        override val context: CoroutineContext get() = coroutine.context

        override fun resumeWith(result: Result<T>) {
            if (started) return later.resumeWith(result)
            started = true
            // Runs on the thread that brings the bytes, since a reset that follows would discard them.
            CoroutineScope(context + Dispatchers.Unconfined).launch(start = CoroutineStart.UNDISPATCHED) {
                coroutine.resumeWith(result.mapCatching { start -> start.also { preparation() } })
            }
            afterStart()
        }
    }

    /** What to add to the context of an exchange, before CIO executes it. */
    fun context(): CoroutineContext {
        // A server may refuse an upload and close. The failed write must not cancel the reading of that reply.
        val supervisor = SupervisorJob(call.job) + CoroutineExceptionHandler { _, _ -> }
        return KtorInternals.runningIn(call + this + supervisor)
    }
}
