package dev.kyjvm.internal.call

import dev.kyjvm.DecodeException
import dev.kyjvm.KyException
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.coroutines.blocking
import dev.kyjvm.internal.linkage.Linkage
import dev.kyjvm.json.JsonCodec
import dev.kyjvm.json.TypeRef
import java.util.concurrent.atomic.AtomicBoolean

/**
 * Reads a response's body as its call would have. Once the call has ended, the failure of a read is a new error, which
 * the listeners hear of and which passes the beforeError hooks.
 */
internal class LateReader(val call: CallContext) : ResponseMetadata.Reader {
    /**
     * False while the call runs, and while an error is presented, so that a hook that reads the body cannot recurse.
     */
    private val presentsErrors = AtomicBoolean()

    fun callHasEnded() = presentsErrors.set(true)

    override fun read(response: Response, type: TypeRef<*>): Any? = explainingErrors(::presentBlocking) {
        if (call.hasParseHooks) blocking { call.parse(response, type) } else call.bind(response, type, call.codec)
    }

    suspend fun <T> readSuspending(response: Response, type: TypeRef<T>, moduleCodec: JsonCodec): T =
        explainingErrors({ presentLate(it) }) { call.parse(response, type, call.options.codec() ?: moduleCodec) }

    override fun readQuietly(response: Response, type: TypeRef<*>): Any? = call.bindQuietly(response, type)

    override fun undecodable(response: Response, what: String): RuntimeException =
        presentBlocking(DecodeException(what, response, call, null))

    suspend fun presentLate(error: KyException): RuntimeException {
        if (!presentsErrors.compareAndSet(true, false)) return error
        call.events?.failedAfterSuccess(error)
        try {
            return call.present(error)
        } finally {
            presentsErrors.set(true)
        }
    }

    private fun presentBlocking(error: KyException): RuntimeException =
        if (presentsErrors.get()) blocking { presentLate(error) } else error

    private inline fun <T> explainingErrors(presented: (KyException) -> RuntimeException, read: () -> T): T = try {
        read()
    } catch (error: KyException) {
        throw if (call.owns(error)) presented(error) else error
    } catch (error: LinkageError) {
        throw Linkage.explained(error)
    }
}
