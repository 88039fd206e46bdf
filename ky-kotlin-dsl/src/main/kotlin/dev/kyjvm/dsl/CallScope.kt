package dev.kyjvm.dsl

import dev.kyjvm.CallState
import dev.kyjvm.KyException
import dev.kyjvm.Options
import dev.kyjvm.http.Outcome
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import kotlin.time.Duration
import kotlin.time.toJavaDuration

/** One call as its hooks see it; [CallState] describes each member. */
@KyDsl
public open class CallScope internal constructor(public val call: CallState) {
    public val request: Request get() = call.request()
    public val options: Options get() = call.options()
    public val context: Map<String, Any> get() = call.context()
    public val attributes: MutableMap<String, Any> get() = call.attributes()
    public val attempt: Int get() = call.attempt()
    public val response: Response? get() = call.response()
    public val pathTemplate: String? get() = call.pathTemplate()
    public val lastError: KyException? get() = call.lastError()

    public fun stop(): Outcome = call.stop()

    public fun retry(delay: Duration? = null): Outcome = delay?.let { call.retry(it.toJavaDuration()) } ?: call.retry()
}

/** One call as an interceptor sees it. */
public class ChainScope internal constructor(call: CallState, private val next: suspend (Request) -> Response) :
    CallScope(call) {
    /** Runs the rest of the pipeline. */
    public suspend fun proceed(request: Request): Response = next(request)
}
