package dev.kyjvm.internal.read.buffered

import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.KyResult
import dev.kyjvm.internal.call.CallSpec
import dev.kyjvm.internal.call.CallerSnapshot
import dev.kyjvm.internal.call.statusError
import dev.kyjvm.internal.pipeline.runCall
import dev.kyjvm.json.TypeRef

/** Only this call's own errors become values: cancellation, wrong input and a hook's exception come out as ever. */
internal suspend fun <T, E : Any> runForResult(
    spec: CallSpec,
    success: BufferedConsumer<T>,
    errorType: TypeRef<E>,
    caller: CallerSnapshot,
): KyResult<T, E> {
    val unmapped = spec.with(spec.options.toBuilder().mapErrors(null).build())
    val consumer = success.around { response ->
        if (!response.ok()) throw statusError(response)
        KyResult.Success<T, E>(success.decode(this, response), response)
    }
    return try {
        runCall(unmapped, consumer, caller)
    } catch (error: HttpStatusException) {
        KyResult.HttpError(error.body(errorType).orElse(null), error)
    } catch (error: KyException) {
        KyResult.Failure(error)
    }
}
