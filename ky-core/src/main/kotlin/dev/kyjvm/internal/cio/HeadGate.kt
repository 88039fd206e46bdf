package dev.kyjvm.internal.cio

import io.ktor.client.engine.callContext
import io.ktor.utils.io.ByteReadChannel
import io.ktor.utils.io.InternalAPI
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.launch
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.Continuation
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext

private const val SCAN_STEP = 1024

/**
 * Holds back CIO's parser until the reply's headers have arrived whole, and fails it if they are too large. That parser
 * has no limit, and notices no cancellation while bytes keep coming. Everything else runs on the [threads] as ever.
 */
internal class HeadGate private constructor(private val threads: ContinuationInterceptor) :
    AbstractCoroutineContextElement(ContinuationInterceptor),
    ContinuationInterceptor {
    @Volatile private var isWriting = false

    override fun <T> interceptContinuation(continuation: Continuation<T>): Continuation<T> {
        if (!KtorCalls.holdsRequest(continuation)) return threads.interceptContinuation(continuation)
        KtorCalls.inputOf(continuation)?.let { input -> return HeldParser(continuation, input) }
        if (isWriting) return threads.interceptContinuation(continuation)
        isWriting = true
        // The headers are written in place, as they are without this gate, which saves two changes of thread.
        return continuation
    }

    override fun releaseInterceptedContinuation(continuation: Continuation<*>) {
        if (continuation !is HeldParser<*>) threads.releaseInterceptedContinuation(continuation)
    }

    private inner class HeldParser<T>(private val parser: Continuation<T>, private val input: ByteReadChannel) :
        Continuation<T> {
        private var started = false

        override val context: CoroutineContext get() = parser.context

        override fun resumeWith(result: Result<T>) {
            if (started) return parser.resumeWith(result)
            started = true
            CoroutineScope(context + threads).launch(start = CoroutineStart.UNDISPATCHED) {
                parser.resumeWith(result.mapCatching { start -> start.also { input.awaitWholeHead() } })
            }
        }
    }

    companion object {
        /** What to add to the context of an exchange, before CIO executes it. */
        @OptIn(InternalAPI::class)
        suspend fun forThisCall(): CoroutineContext {
            val call = callContext()
            return KtorCalls.runningIn(call + HeadGate(checkNotNull(call[ContinuationInterceptor])))
        }
    }
}

/** Consumes nothing. Where the connection ends first, the parser is left to say so. */
@OptIn(InternalAPI::class)
internal suspend fun ByteReadChannel.awaitWholeHead() {
    val scanner = HeadScanner()
    val step = ByteArray(SCAN_STEP)
    while (awaitContent(scanner.scanned() + 1)) {
        val unscanned = readBuffer.peek().apply { skip(scanner.scanned().toLong()) }
        if (scanner.reachesEnd(step, unscanned.readAtMostTo(step))) return
    }
}
