package dev.kyjvm.internal.pipeline

import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.KyResult
import dev.kyjvm.json.TypeRef

/** Only this call's own errors become values: cancellation, wrong input and a hook's exception come out as ever. */
internal suspend fun <T, E : Any> runForResult(
    spec: CallSpec,
    success: Buffered<T>,
    errorType: TypeRef<E>,
    caller: CallerSnapshot,
): KyResult<T, E> {
    val unmapped = CallSpec(
        spec.client,
        spec.method,
        spec.input,
        spec.options.toBuilder().mapErrors(null).build(),
        spec.moduleCodec,
    )
    val reading = Buffered(success.accept, success.jsonType) { response ->
        if (!response.ok()) throw statusError(response)
        KyResult.Success<T, E>(success.decode(this, response), response)
    }
    return try {
        runCall(unmapped, reading, caller)
    } catch (error: HttpStatusException) {
        KyResult.HttpError(error.body(errorType).orElse(null), error)
    } catch (error: KyException) {
        KyResult.Failure(error)
    }
}
