package dev.kyjvm.internal.call

import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.options.Hook

/** One step from a request to its response. It may change the request, proceed any number of times, or answer. */
internal interface Stage : Hook.Action {
    /** Whether it keeps a response, or gives it to another call too. */
    val sharesResponses: Boolean get() = false

    suspend fun intercept(request: Request, chain: Chain): Response
}
