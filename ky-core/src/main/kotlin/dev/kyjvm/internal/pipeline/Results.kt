package dev.kyjvm.internal.pipeline

import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.KyResult
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.Origin
import dev.kyjvm.json.TypeRef

/** Only this call's own errors become values: cancellation, wrong input and a hook's exception come out as ever. */
internal suspend fun <T, E : Any> runForResult(
    spec: CallSpec,
    success: Buffered<T>,
    errorType: TypeRef<E>,
    caller: Caller,
): KyResult<T, E> {
    val unmapped = CallSpec(
        spec.client,
        spec.method,
        spec.input,
        spec.options.toBuilder().mapErrors(null).build(),
        spec.moduleCodec,
    )
    val reading = Buffered(success.accept) { response ->
        if (!response.ok()) throw statusError(response)
        KyResult.Success<T, E>(success.decode(this, response), response)
    }
    return try {
        runCall(unmapped, reading, caller)
    } catch (error: HttpStatusException) {
        KyResult.HttpError(errorBody(error.response(), errorType), error)
    } catch (error: KyException) {
        KyResult.Failure(error)
    }
}

@Suppress("UNCHECKED_CAST")
private fun <E : Any> errorBody(response: Response, type: TypeRef<E>): E? = try {
    val isText = type.type() == String::class.java
    (if (isText) response.text() else Origin.of(response).reader().readQuietly(response, type)) as E?
} catch (unfit: KyException) {
    null
}
