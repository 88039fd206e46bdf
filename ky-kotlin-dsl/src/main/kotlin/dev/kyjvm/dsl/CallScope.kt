package dev.kyjvm.dsl

import dev.kyjvm.CallState
import dev.kyjvm.Interceptor
import dev.kyjvm.Key
import dev.kyjvm.KyException
import dev.kyjvm.Options
import dev.kyjvm.http.Outcome
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import kotlinx.coroutines.Deferred
import kotlinx.coroutines.future.asDeferred
import kotlin.time.Duration
import kotlin.time.toJavaDuration

/** One call as its hooks see it. Its properties follow the call, and can be read from any thread. */
@KyDsl
public open class CallScope internal constructor(
    /** The same call for Java APIs, such as the constructor of a [KyException]. */
    public val call: CallState,
) {
    /** The request of the current attempt. In `init`, it is the one that the options so far would make. */
    public val request: Request get() = call.request()

    /** The call's options, as the `init` hooks have left them. `options[key]` reads a setting of your own. */
    public val options: Options get() = call.options()

    /** The values that the `context` option has set. */
    public val context: Map<String, Any> get() = call.context()

    /** A thread-safe map that the hooks of this one call share. */
    public val attributes: MutableMap<String, Any> get() = call.attributes()

    /** The number of the current attempt, from 1. In `beforeRetry` it is that of the attempt to come. */
    public val attempt: Int get() = call.attempt()

    /** The current attempt's response, as the `afterResponse` hooks have left it; null until there is one. */
    public val response: Response? get() = call.response()

    /** Such as `/users/:id`; null where the URL was not written as a template, and the option is not set. */
    public val pathTemplate: String? get() = call.pathTemplate()

    /** Why the attempt before failed; null in the first attempt. */
    public val lastError: KyException? get() = call.lastError()

    /** Whether the body goes to a stream or a file, so that a successful response comes without it. */
    public val streams: Boolean get() = call.streams()

    /** Whether someone listens to this call's progress, which two requests at once would confuse. */
    public val reportsProgress: Boolean get() = call.reportsProgress()

    /** This call's value for the key, or else the key's default. */
    public fun <T> attribute(key: Key<T>): T = call.attribute(key)

    /** Keeps a value for the rest of this call, over all its attempts. Null goes back to the key's default. */
    public fun <T> setAttribute(key: Key<T>, value: T?): Unit = call.setAttribute(key, value)

    /** For `beforeRetry` to return. A call for a `Response` then gives the last one, and any other throws. */
    public fun stop(): Outcome = call.stop()

    /** For `afterResponse` to return: tries again within the retry limit, after this delay or else the policy's. */
    public fun retry(delay: Duration? = null): Outcome = delay?.let { call.retry(it.toJavaDuration()) } ?: call.retry()
}

/** One call as an interceptor sees it. */
public open class ChainScope internal constructor(call: CallState, private val next: suspend (Request) -> Response) :
    CallScope(call) {
    /**
     * Runs the rest of the pipeline. A stage and a hop interceptor get a response of any status, and a call interceptor
     * gets an error status as an exception. In a stage, it throws a `RequestTimeoutException` if the call's time runs
     * out after the request was sent.
     */
    public suspend fun proceed(request: Request): Response = next(request)
}

/** One call as a stage of `interceptAttempt` sees it. [Interceptor.Chain] gives each function's contract. */
public class StageScope internal constructor(
    private val chain: Interceptor.Chain,
    next: suspend (Request) -> Response,
) : ChainScope(chain.call(), next) {
    /** Marks an answer as one that is not retried, whatever its status. */
    public fun finalAnswer(response: Response): Response = chain.finalAnswer(response)

    /** Runs the rest as work of the client's own, which outlives this call. Cancelling the result cancels it. */
    public fun proceedDetached(request: Request): Deferred<Response> = chain.proceedDetached(request).asDeferred()

    /** A digest of who is asking. Two requests may share a reply only if it is equal. Ask after `Phase.AUTH`. */
    public fun credentialsFingerprint(request: Request): String = chain.credentialsFingerprint(request)
}
