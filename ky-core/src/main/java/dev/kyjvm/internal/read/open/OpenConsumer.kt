package dev.kyjvm.internal.read.open

import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.ResponseConsumer
import dev.kyjvm.internal.format.json.JsonReading
import dev.kyjvm.internal.transport.takeExchangeOf
import dev.kyjvm.json.TypeRef

/** Takes the body of a response whose head has arrived. It has no chain, and so cannot send anything. */
internal class ChosenRead<out T>(
    private val jsonType: TypeRef<*>?,
    private val take: suspend (CallContext, Response) -> T,
) {
    suspend fun readFrom(call: CallContext, response: Response): T {
        if (jsonType != null && !JsonReading.ignoresBody(jsonType)) call.codec.checkReadable(jsonType)
        return take(call, response)
    }
}

/**
 * Shows the response to [choose], and then runs the read that it gives. With null, the body stays unread. The call ends
 * with that read, so its result or failure passes the same hooks and listeners as that of any other call.
 */
internal class OpenConsumer(private val choose: suspend (Response) -> ChosenRead<*>?) :
    ResponseConsumer<Any?>("*/*", streams = true) {
    override suspend fun consume(chain: Chain): Any? {
        val call = chain.call
        val response = chain.proceed(call.request())
        call.attempt.response = response
        // The responses that hooks have dropped must not hold their connections while the caller chooses.
        call.takeExchangeOf(response)
        return choose(response)?.readFrom(call, response)
    }
}
