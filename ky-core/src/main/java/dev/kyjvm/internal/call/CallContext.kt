package dev.kyjvm.internal.call

import dev.kyjvm.CallState
import dev.kyjvm.Key
import dev.kyjvm.KyException
import dev.kyjvm.Options
import dev.kyjvm.http.Outcome
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.http.Url
import dev.kyjvm.internal.access.AttemptLog
import dev.kyjvm.internal.access.CallInternals
import dev.kyjvm.internal.access.ErrorInternals
import dev.kyjvm.internal.options.Hooks
import dev.kyjvm.internal.options.RequestSettings
import dev.kyjvm.internal.request.PageLink
import dev.kyjvm.internal.request.PathTemplate
import dev.kyjvm.internal.request.RequestFactory
import dev.kyjvm.json.JsonCodec
import java.time.Duration
import java.time.Instant
import java.util.concurrent.atomic.AtomicLong

private val lastId = AtomicLong()

/** What all stages know of one call. It holds no feature's state, and hooks may read it from other threads. */
internal class CallContext(
    val spec: CallSpec,
    val consumer: ResponseConsumer<*>,
    val caller: CallerSnapshot,
    val attributes: CallAttributes = CallAttributes(),
    isDetached: Boolean = false,
) : CallState,
    CallInternals {
    /** Negative for a detached call, so that its errors can be told wherever they come out. */
    private val id = if (isDetached) -lastId.incrementAndGet() else lastId.incrementAndGet()
    val client: ClientState = ClientState.of(spec.client)
    val openBodies = OpenBodies()
    val lateReader = LateReader(this)
    val sent = SentRequests()

    /** Only the init hooks change these. */
    @Volatile var options: Options = spec.options
        private set

    val hooks: Hooks get() = options[Hooks.KEY]

    /** The headers that the call's own options have set or removed, which outrank those of a ready-made request. */
    private var ownHeaders = spec.options[RequestSettings.OWN_HEADERS]

    @Volatile var attempt = Attempt(number = 1, request = null, lastError = null)
        private set

    @Volatile private var log = AttemptLog.NOT_BEGUN

    /** Null where the call has no listeners, or has not started. */
    @Volatile var events: CallEvents? = null

    val codec: JsonCodec get() = options.codec() ?: spec.moduleCodec

    /** The link that this call follows, where the pages have left their first origin. */
    val foreignLink: Url? get() = (spec.input as? PageLink)?.takeIf { it.foreign }?.url

    fun now(): Instant = options.clock().instant()

    override fun id(): Long = id

    override fun request(): Request = attempt.request ?: requestBeforeInit()

    override fun options(): Options = options

    override fun context(): Map<String, Any> = options.context()

    override fun attributes(): MutableMap<String, Any> = attributes.byName()

    @Suppress("UNCHECKED_CAST")
    override fun <T> attribute(key: Key<T>): T = if (key === CallInternals.KEY) this as T else attributes[key]

    override fun <T> setAttribute(key: Key<T>, value: T?) = attributes.set(key, value)

    override fun attempt(): Int = attempt.number

    override fun lastError(): KyException? = attempt.lastError

    override fun response(): Response? = attempt.response

    override fun streams(): Boolean = consumer.streams

    override fun pathTemplate(): String? {
        options.pathTemplate()?.let { return it }
        val path = spec.input as? String ?: return null
        return PathTemplate.of(path, options[RequestSettings.PATH_PARAMS], client.options[RequestSettings.PATH_PARAMS])
    }

    override fun stop(): Outcome = Stop

    override fun retry(): Outcome = ForcedRetry(null)

    override fun retry(delay: Duration): Outcome {
        require(!delay.isNegative) { "The delay of a forced retry cannot be negative: $delay" }
        return ForcedRetry(delay)
    }

    override fun attemptLog(): AttemptLog = log

    override fun sentRequests(): List<Request> = sent.toList()

    override fun toString(): String = "${request()}, attempt ${attempt.number}"

    /** Tells this call's errors from those of a call that one of its hooks has made. */
    fun owns(error: KyException): Boolean = error.callId() == id

    fun replaceOptions(changed: Options) {
        options = changed
        ownHeaders = ownHeaders + changed[RequestSettings.OWN_HEADERS]
    }

    /** The request that the options make, before any hook has changed it. */
    fun newRequest(): Request = when (val input = spec.input) {
        is PageLink -> input.request(spec.method, options, ownHeaders, consumer.accept, codec)
        else -> RequestFactory.create(spec.method, input, options, ownHeaders, consumer.accept, codec)
    }

    fun replaceRequest(replacement: Request) {
        attempt.request = replacement.withSecretsOf(request())
    }

    /** Begins again at attempt 1, as when an interceptor proceeds again or an event stream reconnects. */
    fun startOver(request: Request) {
        val first = Attempt(number = 1, request.withSecretsOf(request()), lastError = null)
        // A call that ends before this attempt is answered still shows its latest response to the last hooks.
        first.response = attempt.response
        attempt = first
        log = AttemptLog.NOT_BEGUN
        sent.dropBodies()
    }

    fun firstAttemptBegins() {
        log = log.begun(now(), Duration.ZERO)
    }

    /** The attempt goes on while its body is streamed, or while hooks look at the response. */
    fun attemptAnswered(response: Response, hasEnded: Boolean) {
        log = log.answered(response.status(), if (hasEnded) now() else null)
    }

    /** Settles the attempt's outcome, which errors that are made later then list. */
    fun attemptFailed(error: KyException) {
        if (log.hasFailed()) return
        // A hook may throw the error of an earlier attempt again.
        val current = if (error.attempts() == attempt.number) error else ErrorInternals.of(error).copyFor(this)
        log = log.failed(current.attemptHistory())
    }

    fun nextAttempt(failure: KyException, waited: Duration) {
        attempt = Attempt(attempt.number + 1, request(), failure)
        log = log.begun(now(), waited)
        sent.dropBodies()
    }

    // A timeout or an onFinally hook needs a request even where an init hook has yet to supply the base URL.
    private fun requestBeforeInit(): Request =
        runCatching { newRequest() }.getOrElse { Request.of("GET", "http://unresolved.invalid/") }
}

/** A request that was made from scratch must keep the marks that say which headers are secret. */
internal fun Request.withSecretsOf(earlier: Request): Request = withHeaders(earlier.withHeaders(headers()).headers())
