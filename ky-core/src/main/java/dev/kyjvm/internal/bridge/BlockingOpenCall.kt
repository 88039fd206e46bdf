package dev.kyjvm.internal.bridge

import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallSpec
import dev.kyjvm.internal.pipeline.runCall
import dev.kyjvm.internal.read.open.OpenConsumer

/**
 * An [OpenCall] for a thread that blocks. It is one stream, of the response and then the items of the read. So the
 * whole call, with its last hooks, runs on the thread that waits for it.
 */
public class BlockingOpenCall internal constructor(spec: CallSpec) : AutoCloseable {
    private val choice = ReadChoice()

    @Volatile private lateinit var emit: suspend (Any?) -> Unit

    @Volatile private var result: Any? = null

    private val stream = BlockingItems<Any?>(spec) { caller, offer ->
        emit = offer
        val consumer = OpenConsumer { response ->
            offer(response)
            choice.await()
        }
        result = runCall(spec, consumer, caller)
    }

    public val response: Response = stream.next() as Response

    public val mediaType: String get() = response.mediaType

    @Suppress("UNCHECKED_CAST")
    public fun <T> value(read: ValueRead<T>): T {
        choice.make(read.chosen)
        runToEnd()
        return result as T
    }

    @Suppress("UNCHECKED_CAST")
    public fun <T> items(read: ItemRead<T>): BlockingItems<T> {
        choice.make(read.into(emit))
        return stream as BlockingItems<T>
    }

    /** Cancels a read that has not ended. Without a read the call ends as usual, and its failure is thrown here. */
    override fun close(): Unit = stream.use { if (choice.end()) runToEnd() }

    private fun runToEnd() = check(!stream.hasNext())
}
