package dev.kyjvm.internal.bridge

import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallSpec
import dev.kyjvm.internal.call.CallerSnapshot
import dev.kyjvm.internal.coroutines.scoped
import dev.kyjvm.internal.format.text.MediaType
import dev.kyjvm.internal.pipeline.runCall
import dev.kyjvm.internal.read.open.ChosenRead
import dev.kyjvm.internal.read.open.OpenConsumer
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Deferred
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.async
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.withContext
import java.util.concurrent.CancellationException

private const val SCOPE_ENDED = "The scope of open ended before this read did: wait for the read inside the block"

/** The read of an open response, which is chosen once. */
internal class ReadChoice {
    private val chosen = CompletableDeferred<ChosenRead<*>?>()

    @Volatile private var hasEnded = false

    fun make(read: ChosenRead<*>) = check(chosen.complete(read)) {
        if (hasEnded) "This response is closed: read it inside its scope" else "A response's body can be read only once"
    }

    /** Refuses all later reads. True if none was chosen, and this is the first end. */
    fun end(): Boolean {
        hasEnded = true
        return chosen.complete(null)
    }

    suspend fun await(): ChosenRead<*>? = chosen.await()
}

internal val Response.mediaType: String get() = MediaType.parse(headers().get("Content-Type"))?.essence().orEmpty()

/** A call that has its head, and waits for its read. */
public class OpenCall internal constructor(
    private val spec: CallSpec,
    public val response: Response,
    private val choice: ReadChoice,
    private val outcome: Deferred<Result<Any?>>,
) {
    public val mediaType: String get() = response.mediaType

    public fun <T> value(read: ValueRead<T>): PreparedCall<T> = PreparedCall(spec) { finishWith(read.chosen) }

    public fun <T> items(read: ItemRead<T>): PreparedStream<T> =
        PreparedStream(spec) { _, emit -> finishWith(read.into(emit)) }

    /** The call's own coroutine runs the read. A reader that leaves cancels the call, as with any other read. */
    private suspend fun <T> finishWith(read: ChosenRead<T>): T {
        choice.make(read)
        try {
            @Suppress("UNCHECKED_CAST")
            return outcome.await().getOrThrow() as T
        } finally {
            if (!outcome.isCompleted) withContext(NonCancellable) { outcome.cancelAndJoin() }
        }
    }
}

/** The call runs beside the block, so that a read's failure has passed the call's last hooks when the block sees it. */
internal suspend fun <T> runOpen(spec: CallSpec, caller: CallerSnapshot, block: suspend (OpenCall) -> T): T = scoped {
    val head = CompletableDeferred<Result<Response>>()
    val choice = ReadChoice()
    val consumer = OpenConsumer { response ->
        head.complete(Result.success(response))
        choice.await()
    }
    // UNDISPATCHED, so that a call that is cancelled before it starts still runs its onFinally hooks.
    val outcome = async(start = CoroutineStart.UNDISPATCHED) {
        runCatching { runCall(spec, consumer, caller) }.onFailure { head.complete(Result.failure(it)) }
    }
    try {
        val value = block(OpenCall(spec, head.await().getOrThrow(), choice, outcome))
        // Where there was a read, the block has had the call's outcome from it.
        if (choice.end()) outcome.await().getOrThrow()
        value
    } finally {
        if (outcome.isActive) outcome.cancel(CancellationException(SCOPE_ENDED))
        choice.end()
    }
}
