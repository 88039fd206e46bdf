package dev.kyjvm.internal.pipeline

import dev.kyjvm.CallState
import dev.kyjvm.DecodeException
import dev.kyjvm.HookKind
import dev.kyjvm.KyClient
import dev.kyjvm.KyException
import dev.kyjvm.Options
import dev.kyjvm.Progress
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.Scheduler
import dev.kyjvm.http.Outcome
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.http.Url
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.call.ClientState
import dev.kyjvm.internal.format.json.JsonReading
import dev.kyjvm.internal.linkage.Linkage
import dev.kyjvm.internal.options.CallSettings
import dev.kyjvm.internal.options.Hooks
import dev.kyjvm.internal.options.JsonSettings
import dev.kyjvm.internal.options.Layers
import dev.kyjvm.internal.options.NetworkSettings
import dev.kyjvm.internal.options.ProgressSettings
import dev.kyjvm.internal.options.RequestSettings
import dev.kyjvm.internal.options.Settings
import dev.kyjvm.internal.request.NotFoundHints
import dev.kyjvm.internal.request.PageLink
import dev.kyjvm.internal.request.PathTemplate
import dev.kyjvm.internal.request.RequestFactory
import dev.kyjvm.internal.request.RequestValidation
import dev.kyjvm.internal.threads.RealTime
import dev.kyjvm.internal.transport.ProgressMeter
import dev.kyjvm.json.JsonCodec
import dev.kyjvm.json.TypeRef
import java.time.Duration
import java.time.Instant
import java.util.OptionalLong
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.atomic.AtomicBoolean
import java.util.concurrent.atomic.AtomicLong

/** The state of one call. Stages change it one after another; hooks may read it from other threads. */
internal class RunningCall(private val spec: CallSpec, val reading: Reading<*>, val caller: CallerSnapshot) :
    CallState,
    ResponseMetadata.Reader {
    private val id = lastId.incrementAndGet()
    private val instance = ClientState.of(spec.client)
    private var sharedAttributes: MutableMap<String, Any>? = null

    @Volatile private var options = spec.options
        set(value) {
            field = value
            settings = Layers.of(value).settings()
        }

    @Volatile var settings: Settings = Layers.of(spec.options).settings()
        private set

    @Volatile private var callHeaders = settings[RequestSettings.OWN_HEADERS]

    @Volatile private var request: Request? = null

    @Volatile private var attempt = 1

    @Volatile private var lastError: KyException? = null

    @Volatile private var response: Response? = null

    private var openBodies = emptyList<AutoCloseable>()
    private var uploads = 0
    private var downloads = 0

    /** When the listeners were told of the start; null where there are none. */
    @Volatile var startedAt: Instant? = null

    /** The headers that name this one call. */
    @Volatile var stamped: Set<String> = emptySet()

    /** A plugin has answered in the server's place, and would do so again. */
    @Volatile var answeredFinally = false
        private set

    /** Set for a shared exchange: it is told when each timed phase begins. */
    @Volatile var onPhase: (() -> Unit)? = null
        private set

    /** The current attempt has got past our own queues. */
    @Volatile var wasSent = false

    /** A beforeRetry hook ended the retries. */
    @Volatile var stopped = false

    /** Set while the caller holds the result, when a failing read is a new error for the beforeError hooks. */
    val handedOver = AtomicBoolean()

    val client: KyClient get() = spec.client

    val scheduler: Scheduler get() = settings[CallSettings.SCHEDULER] ?: RealTime.INSTANCE
    val hasInitHooks: Boolean get() = settings[Hooks.KEY].of(HookKind.INIT).isNotEmpty()
    val readsBody: Boolean get() = reading !== Buffered.RESPONSE

    /** The link that this call follows, where the pages have left their first origin. */
    val foreignLink: Url? get() = (spec.input as? PageLink)?.takeIf { it.foreign }?.url

    override fun request(): Request = request ?: requestBeforeInit()

    override fun options(): Options = options

    override fun context(): Map<String, Any> = settings[CallSettings.CONTEXT]

    override fun id(): Long = id

    @Synchronized
    override fun attributes(): MutableMap<String, Any> =
        sharedAttributes ?: ConcurrentHashMap<String, Any>().also { sharedAttributes = it }

    override fun attempt(): Int = attempt

    override fun lastError(): KyException? = lastError

    override fun response(): Response? = response

    override fun pathTemplate(): String? {
        val clientsParams = Layers.of(instance.options).settings()[RequestSettings.PATH_PARAMS]
        return settings[RequestSettings.PATH_TEMPLATE]
            ?: (spec.input as? String)?.let {
                PathTemplate.of(it, settings[RequestSettings.PATH_PARAMS], clientsParams)
            }
    }

    override fun stop(): Outcome = Stop

    override fun retry(): Outcome = ForcedRetry(null)

    override fun retry(delay: Duration): Outcome {
        require(!delay.isNegative) { "The delay of a forced retry cannot be negative: $delay" }
        return ForcedRetry(delay)
    }

    fun codec(): JsonCodec = settings[JsonSettings.CODEC] ?: spec.moduleCodec

    override fun read(response: Response, type: TypeRef<*>): Any? = try {
        if (hasParseHooks) blocking { parse(response, type) } else bind(response, type, codec())
    } catch (error: KyException) {
        throw if (owns(error)) presented(error) else error
    } catch (error: LinkageError) {
        throw Linkage.explained(error)
    }

    override fun undecodable(response: Response, what: String): RuntimeException =
        presented(DecodeException(what, response, this, null))

    override fun readQuietly(response: Response, type: TypeRef<*>): Any? = bindQuietly(response, type)

    override fun toString(): String = "${request()}, attempt $attempt"

    fun validateRequest() {
        reading.jsonType?.takeUnless(JsonReading::ignoresBody)?.let(codec()::checkReadable)
        RequestValidation.check(spec.input, options(), codec(), this)
    }

    fun notFoundHint(): String? = NotFoundHints.of(spec.input, options(), request().url())

    fun engine(): Engine {
        instance.checkOpen()
        return settings[NetworkSettings.ENGINE] ?: instance.defaultEngine()
    }

    suspend fun runInitHooks() {
        instance.checkOpen()
        val carriers = settings[CallSettings.CARRIERS]
        for (hook in settings[Hooks.KEY].of(HookKind.INIT)) {
            val builder = options.toBuilder()
            hook.run(builder, this)
            options = builder.build()
            callHeaders = callHeaders + settings[RequestSettings.OWN_HEADERS]
        }
        require(carriers.containsAll(settings[CallSettings.CARRIERS])) {
            "An init hook runs after the context was captured: set carry on the client or the call"
        }
    }

    fun makeRequest() {
        instance.checkOpen()
        request = newRequest()
    }

    fun replaceRequest(replacement: Request) {
        // By way of the old request, so that a request made from scratch keeps the secret marks.
        request = replacement.withHeaders(request().withHeaders(replacement.headers()).headers())
    }

    /** An interceptor that proceeds again gets a whole retry loop of its own. */
    fun startOver(request: Request) {
        replaceRequest(request)
        attempt = 1
        lastError = null
        answeredFinally = false
        stopped = false
    }

    fun countAttemptsAnew() {
        attempt = 1
    }

    fun nextAttempt(failure: KyException) {
        lastError = failure
        response = null
        answeredFinally = false
        attempt++
    }

    /** Tells this call's failures from those of a call that a hook made. */
    fun owns(error: KyException): Boolean = error.callId() == id

    /** Gives a response that a hook or interceptor made this call's codec. */
    fun adopt(response: Response): Response = ResponseMetadata.of(response).withReader(this).applyTo(response)

    fun finalAnswer(response: Response): Response = adopt(response).also { answeredFinally = true }

    /** A call of the client's own, with this one's options, for work that is shared or outlives this call. */
    fun detached(): RunningCall {
        val own = options.toBuilder().onUploadProgress(null).onDownloadProgress(null)
        Layers.of(own).edit { it[ProgressSettings.WATCHERS] = emptyList() }
        val ownSpec = CallSpec(client, spec.method, spec.input, own.build(), spec.moduleCodec)
        return RunningCall(ownSpec, reading, caller).also {
            it.request = request()
            it.stamped = stamped
            it.attributes() += attributes()
        }
    }

    /** Leaves the timing to those who wait for this call. */
    fun shareTiming(listener: () -> Unit) {
        options = options.toBuilder().noTimeout().build()
        onPhase = listener
    }

    fun takeOver(shared: RunningCall) {
        answeredFinally = shared.answeredFinally
    }

    fun answeredBy(latest: Response) {
        response = latest
    }

    /** Null where nobody listens. */
    @Synchronized
    fun startTransmission(direction: Progress.Direction, total: OptionalLong, compressed: Boolean): ProgressMeter? {
        val listeners = ProgressSettings.listeners(options(), direction).ifEmpty { return null }
        val number = if (direction == Progress.Direction.UPLOAD) ++uploads else ++downloads
        return ProgressMeter(listeners, direction, number, total, compressed)
    }

    /** Hooks and interceptors may drop a streamed response, so the call answers for its connection. */
    @Synchronized
    fun keepOpen(body: AutoCloseable) {
        openBodies = openBodies + body
    }

    fun closeBodies(except: AutoCloseable? = null) {
        val unwanted = synchronized(this) {
            if (openBodies.isEmpty()) return
            openBodies.partition { it === except }.also { openBodies = it.first }.second
        }
        unwanted.forEach(AutoCloseable::close)
    }

    private fun presented(error: KyException): RuntimeException =
        if (handedOver.get()) blocking { presentLate(error) } else error

    private fun newRequest(): Request = when (val input = spec.input) {
        is PageLink -> input.request(spec.method, options(), callHeaders, reading.accept, codec())
        else -> RequestFactory.create(spec.method, input, options(), callHeaders, reading.accept, codec())
    }

    // A timeout or an onFinally hook needs a request even where an init hook has yet to supply the base URL.
    private fun requestBeforeInit(): Request =
        runCatching { newRequest() }.getOrElse { Request.of("GET", "http://unresolved.invalid/") }
}

internal object Stop : Outcome

internal class ForcedRetry(val delay: Duration?) : Outcome

private val lastId = AtomicLong()
