package dev.kyjvm.contract.plugin

import dev.kyjvm.CircuitOpenException
import dev.kyjvm.HttpStatusException
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.contract.inEachStyle
import dev.kyjvm.contract.served
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.Exchange
import dev.kyjvm.engine.MockReply
import dev.kyjvm.http.Response
import dev.kyjvm.plugin.auth.Auth
import dev.kyjvm.plugin.cache.Cache
import dev.kyjvm.plugin.observe.Tracing
import dev.kyjvm.testing.Reply
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.opentelemetry.api.baggage.Baggage
import io.opentelemetry.api.baggage.propagation.W3CBaggagePropagator
import io.opentelemetry.api.common.Attributes
import io.opentelemetry.api.trace.SpanKind
import io.opentelemetry.api.trace.StatusCode
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator
import io.opentelemetry.context.Context
import io.opentelemetry.context.propagation.ContextPropagators
import io.opentelemetry.context.propagation.TextMapPropagator
import io.opentelemetry.context.propagation.TextMapSetter
import io.opentelemetry.extension.kotlin.asContextElement
import io.opentelemetry.sdk.OpenTelemetrySdk
import io.opentelemetry.sdk.metrics.SdkMeterProvider
import io.opentelemetry.sdk.testing.exporter.InMemoryMetricReader
import io.opentelemetry.sdk.trace.ReadWriteSpan
import io.opentelemetry.sdk.trace.ReadableSpan
import io.opentelemetry.sdk.trace.SdkTracerProvider
import io.opentelemetry.sdk.trace.SpanProcessor
import io.opentelemetry.sdk.trace.data.SpanData
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.withContext
import java.io.IOException
import java.nio.file.Files
import java.util.concurrent.CopyOnWriteArrayList
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds

private const val STATUS = "http.response.status_code"
private const val RESENDS = "http.request.resend_count"
private const val ERROR = "error.type"
private const val NETWORK = "dev.kyjvm.NetworkException"
private const val TIMEOUT = "dev.kyjvm.RequestTimeoutException"

/** An OpenTelemetry SDK that keeps every span from its start. */
private class Recorder(propagator: TextMapPropagator = W3CTraceContextPropagator.getInstance()) : SpanProcessor {
    private val started = CopyOnWriteArrayList<ReadableSpan>()
    val metrics: InMemoryMetricReader = InMemoryMetricReader.create()
    val sdk: OpenTelemetrySdk = OpenTelemetrySdk.builder()
        .setTracerProvider(SdkTracerProvider.builder().addSpanProcessor(this).build())
        .setMeterProvider(SdkMeterProvider.builder().registerMetricReader(metrics).build())
        .setPropagators(ContextPropagators.create(propagator))
        .build()
    val tracing: Tracing = Tracing.create(sdk)

    /** The client spans, all of which must have ended. */
    val spans: List<SpanData>
        get() = started.filter { it.kind == SpanKind.CLIENT }.map { it.toSpanData() }.onEach {
            it.hasEnded() shouldBe true
            it.status.statusCode shouldBe if (ERROR in it.attributes.byName) StatusCode.ERROR else StatusCode.UNSET
        }

    val traceparents get() = spans.map { "00-${it.traceId}-${it.spanId}-${it.spanContext.traceFlags.asHex()}" }

    fun each(attribute: String) = spans.map { it.attributes.byName[attribute] }

    override fun onStart(parent: Context, span: ReadWriteSpan) {
        started += span
    }

    override fun onEnd(span: ReadableSpan) = Unit

    override fun isStartRequired() = true

    override fun isEndRequired() = false
}

private val Attributes.byName get() = asMap().mapKeys { it.key.key }

/** Whatever the scenario does, its spans and its requests must match one to one. */
private fun FunSpec.traced(name: String, scenario: suspend World.(Recorder) -> Unit) = simulated(name) {
    val recorder = Recorder()
    scenario(recorder)
    recorder.traceparents shouldBe requests.map { it.headers["traceparent"] }
    recorder.metrics.collectAllMetrics().single().histogramData.points.sumOf { it.count } shouldBe
        requests.size.toLong()
}

class TracingTest :
    FunSpec({
        inEachStyle(
            "a retry, a redirect and a resend with a new token each have a span under the caller's",
            Reply.status(503),
            Reply.status(302).header("Location", "/moved/7"),
            Reply.status(401),
            Reply.status(404),
        ) { root, server ->
            val recorder = Recorder()
            val parent = recorder.sdk.getTracer("test").spanBuilder("parent").startSpan()
            val api = root.extend {
                use(recorder.tracing)
                pathParam("id", 7)
                bearerAuth({ "old" }) { refreshWith { "new" } }
            }
            withContext(parent.asContextElement()) {
                shouldThrow<HttpStatusException> { text(api, "users/:id?key=secret") }
            }
            recorder.spans.map { it.name } shouldBe listOf("GET /users/:id", "GET /users/:id", "GET", "GET /users/:id")
            recorder.spans.map { it.parentSpanContext }.toSet() shouldBe setOf(parent.spanContext)
            recorder.traceparents shouldBe server.received().map { it.header("traceparent") }
            recorder.each(RESENDS) shouldBe listOf(null, 1L, 2L, 3L)
            recorder.each(ERROR) shouldBe listOf("503", null, "401", "404")
            recorder.each("url.full")[2] shouldBe server.url("/moved/7")
            val attributes = recorder.spans.last().attributes.byName
            attributes.filterKeys { !it.startsWith("network.") && !it.startsWith("ky.") } shouldBe mapOf(
                "http.request.method" to "GET",
                "server.address" to "127.0.0.1",
                "server.port" to server.port().toLong(),
                "url.full" to server.url("/users/7?key=REDACTED"),
                "url.template" to "/users/:id",
                STATUS to 404L,
                RESENDS to 3L,
                ERROR to "404",
            )
        }

        simulated("a span has the timings and the peer, and the phase of a failure") {
            val recorder = Recorder()
            val api = client {
                engine = steppingEngine()
                use(recorder.tracing)
            }
            api.get("x")
            shouldThrow<RequestTimeoutException> { api.get("x") { timeout = 35.milliseconds } }
            val (answered, failed) = recorder.spans.map { span ->
                span.attributes.byName.filterKeys { it.startsWith("network.peer") || it.startsWith("ky.") }
            }
            val peer = mapOf("network.peer.address" to "127.0.0.9", "network.peer.port" to 443L)
            answered shouldBe peer + mapOf(
                "ky.timings.queue" to 0.01,
                "ky.timings.dns" to 0.02,
                "ky.timings.connect" to 0.03,
                "ky.timings.tls" to 0.04,
                "ky.timings.first_byte" to 0.05,
                "ky.timings.body" to 0.06,
                "ky.connection.reused" to false,
            )
            failed shouldBe peer + ("ky.error.phase" to "connect")
        }

        inEachStyle("a request that times out ends its span with that error", Reply.stall()) { root, _ ->
            val recorder = Recorder()
            val api = root.extend {
                use(recorder.tracing)
                retry(0)
                timeout = 0.3.seconds
            }
            shouldThrow<RequestTimeoutException> { text(api, "x") }
            recorder.each(ERROR) shouldBe listOf(TIMEOUT)
        }

        served(
            "a stream's span ends with the head, however long the body goes on",
            Reply.status(307).header("Location", "/moved"),
            Reply.raw("HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\nfirst\n").thenStall(),
        ) { root, server ->
            val recorder = Recorder()
            root.extend { use(recorder.tracing) }.lines("x").first { recorder.each(STATUS) == listOf(307L, 200L) }
            recorder.traceparents shouldBe server.received().map { it.header("traceparent") }
            recorder.each(ERROR) shouldBe listOf(null, null)
        }

        inEachStyle("a download has a span for each request", Reply.status(503), Reply.ok("content")) { root, server ->
            val recorder = Recorder()
            val target = Files.createTempFile("traced", null)
            try {
                download(root.extend { use(recorder.tracing) }, "x", target)
            } finally {
                Files.delete(target)
            }
            recorder.each(STATUS) shouldBe listOf(503L, 200L)
            recorder.traceparents shouldBe server.received().map { it.header("traceparent") }
        }

        simulated("a response shows the trace header of its request, and removePlugin leaves it off") {
            val recorder = Recorder()
            val api = client { use(recorder.tracing) }
            val sent = listOf(api.get("x"), api.get("x") { removePlugin("tracing") }).map { it.request }
            sent.map { it.headers["traceparent"] } shouldBe recorder.traceparents + null
        }

        traced("a cache hit has no span, and a revalidation has one") { recorder ->
            val api = client {
                use(recorder.tracing)
                cache()
            }
            val control = "Cache-Control" to "max-age=10, stale-while-revalidate=10"
            reply(status(200, control, "ETag" to "\"a\""), status(304, control))
            repeat(3) { api.get("x") }
            recorder.each(STATUS) shouldBe listOf(200L)
            for (wait in listOf(15, 30)) {
                delay(wait.seconds)
                api.get("x").status shouldBe 200
            }
            recorder.each(STATUS) shouldBe listOf(200L, 304L, 304L)
            recorder.each(RESENDS) shouldBe listOf(null, null, null)
        }

        traced("calls that share a request share its span, and one that sends nothing has none") { recorder ->
            val api = client {
                use(recorder.tracing)
                dedupe()
                circuitBreaker { failureThreshold = 1 }
            }
            reply(status(500).after(1.seconds))
            together(5) { shouldThrow<HttpStatusException> { api.get("x") } }
            shouldThrow<CircuitOpenException> { api.get("x") }
            client {
                use(recorder.tracing)
                interceptHop { Response.of(it, 200) }
            }.get("x")
            recorder.each(STATUS) shouldBe listOf(500L)
        }

        traced("each hedge has a span, and losing the race is no error") { recorder ->
            reply(status(200).after(5.seconds), status(200))
            client {
                use(recorder.tracing)
                hedge(after = 1.seconds)
            }.get("x")
            recorder.each(STATUS) shouldBe listOf(null, 200L)
            recorder.each(RESENDS) shouldBe listOf(null, 1L)
            recorder.each(ERROR) shouldBe listOf(null, null)
        }

        traced("a stream has a span for each retry and each resend with a new token") { recorder ->
            reply(status(401), status(503), status(200).thenFail(IOException("reset")), MockReply.text("a\nb"))
            client {
                use(recorder.tracing)
                retry(2)
                bearerAuth({ "old" }) { refreshWith { "new" } }
            }.lines("x").toList() shouldBe listOf("a", "b")
            recorder.each(STATUS) shouldBe listOf(401L, 503L, 200L, 200L)
            recorder.each(RESENDS) shouldBe listOf(null, 1L, 2L, 3L)
        }

        traced("a token request has a span under the caller's") { recorder ->
            reply(MockReply.json("""{"access_token":"t"}"""))
            val parent = recorder.sdk.getTracer("test").spanBuilder("parent").startSpan()
            val api = client {
                use(recorder.tracing)
                auth(Auth.clientCredentials("https://id.test/token", "app", "hunter2"))
            }
            withContext(parent.asContextElement()) { api.get("x") }
            recorder.each("url.full") shouldBe listOf("https://id.test/token", "https://a.test/x")
            recorder.each(RESENDS) shouldBe listOf(null, null)
            recorder.spans.map { it.parentSpanContext }.toSet() shouldBe setOf(parent.spanContext)
        }

        traced("a span ends with every failure, and a cancellation is none") { recorder ->
            val api = client { use(recorder.tracing) }
            reply(broken, MockReply.text("a").thenFail(IOException("reset")), MockReply.text("a").thenStall())
            repeat(2) { shouldThrow<NetworkException> { api.get("x") } }
            shouldThrow<RequestTimeoutException> { api.get("x") }
            reply(status(200).after(5.seconds))
            shouldThrow<RequestTimeoutException> { api.get("x") { totalTimeout = 1.seconds } }
            start { api.get("x") }.also { delay(1.seconds) }.cancelAndJoin()
            reply(status(500))
            api.get("x") { throwHttpErrors = false }
            recorder.each(STATUS) shouldBe listOf(null, 200L, 200L, null, null, 500L)
            recorder.each(ERROR) shouldBe listOf(NETWORK, NETWORK, TIMEOUT, TIMEOUT, null, "500")
        }

        traced("a total timeout is an error of an exchange that dedupe shares") { recorder ->
            reply(status(200).after(9.seconds))
            val api = client {
                use(recorder.tracing)
                dedupe()
            }
            shouldThrow<RequestTimeoutException> { api.get("x") { totalTimeout = 1.seconds } }
            delay(1.seconds)
            recorder.each(ERROR) shouldBe listOf(TIMEOUT)
        }

        traced("the redirect that is one too many is an error") { recorder ->
            reply(status(302, "Location" to "/again"))
            shouldThrow<NetworkException> { client { use(recorder.tracing) }.get("x") }
            recorder.each(ERROR) shouldBe List(20) { null } + NETWORK
        }

        traced("the URL shows no secret, and the server is the one that the request names") { recorder ->
            val api = client { use(recorder.tracing) }
            api.get("https://ada:hunter2@[::1]:8443/x?sig=hunter2&hunter2#hunter2")
            api.get("x") { header("Host", "b.test:81") }
            recorder.each("url.full").first() shouldBe "https://[::1]:8443/x?sig=REDACTED&REDACTED#REDACTED"
            recorder.each("server.address") shouldBe listOf("::1", "b.test")
            recorder.each("server.port") shouldBe listOf(8443L, 81L)
        }

        traced("an unknown method is _OTHER, unless the list of known methods has it") { recorder ->
            client { use(recorder.tracing) }.request<String>("PURGE", "x")
            val property = "otel.instrumentation.http.known-methods"
            System.setProperty(property, "PURGE, LINK")
            val listing = try {
                client { use(Tracing.create(recorder.sdk)) }
            } finally {
                System.clearProperty(property)
            }
            for (method in listOf("PURGE", "GET")) listing.request<String>(method, "x")
            recorder.spans.map { it.name } shouldBe listOf("HTTP", "PURGE", "HTTP")
            recorder.each("http.request.method") shouldBe listOf("_OTHER", "PURGE", "_OTHER")
            recorder.each("http.request.method_original") shouldBe listOf("PURGE", null, "GET")
        }

        traced("the duration of each request is recorded in seconds, without its URL") { recorder ->
            reply(broken, status(503).after(0.25.seconds), status(200).after(2.seconds))
            val api = client {
                use(recorder.tracing)
                retry(2)
            }
            repeat(2) { api.get("users/$it") }
            val metric = recorder.metrics.collectAllMetrics().single()
            listOf(metric.name, metric.unit) shouldBe listOf("http.client.request.duration", "s")
            val place = mapOf("http.request.method" to "GET", "server.address" to "a.test", "server.port" to 443L)
            metric.histogramData.points.associate { it.attributes.byName to it.sum } shouldBe mapOf(
                place + (ERROR to NETWORK) to 0.0,
                place + (ERROR to "503") + (STATUS to 503L) to 0.25,
                place + (STATUS to 200L) to 4.0,
            )
            metric.histogramData.points.first().boundaries shouldBe
                listOf(0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1.0, 2.5, 5.0, 7.5, 10.0)
        }

        traced("the protocol's version is that which the engine reports") { recorder ->
            for (protocol in listOf("HTTP/1.1", "HTTP/2")) {
                client {
                    use(recorder.tracing)
                    engine = mock.reporting(protocol)
                }.get("x")
            }
            recorder.each("network.protocol.version") shouldBe listOf("1.1", "2")
        }

        simulated("a trace header that is marked as secret stays with the first origin") {
            reply(status(302, "Location" to "/b"), status(302, "Location" to "https://b.test/"), status(200))
            client {
                use(Recorder().tracing)
                secretHeader("traceparent", "replaced")
            }.get("x")
            requests.map { it.headers["traceparent"]?.take(3) } shouldBe listOf("00-", "00-", null)
        }

        simulated("a reply that is cached by the ttl stays with its baggage") {
            val api = client {
                use(Recorder(W3CBaggagePropagator.getInstance()).tracing)
                use(Cache.create())
            }
            val replies = listOf("ada", "ada", "bob").map { tenant ->
                val context = Context.root().with(Baggage.builder().put("tenant", tenant).build())
                withContext(context.asContextElement()) { api.get<String>("x") }
            }
            replies shouldBe listOf("1", "1", "2")
        }

        simulated("a span ends where a propagator throws") {
            val recorder = Recorder(
                object : TextMapPropagator by TextMapPropagator.noop() {
                    override fun <C : Any> inject(context: Context, carrier: C?, setter: TextMapSetter<C>) =
                        error("own")
                },
            )
            shouldThrow<IllegalStateException> { client { use(recorder.tracing) }.get("x") }
            recorder.each(ERROR) shouldBe listOf("java.lang.IllegalStateException")
        }
    })

private fun Engine.reporting(protocol: String) = object : Engine by this {
    override fun open(request: EngineRequest): Exchange {
        val exchange = this@reporting.open(request)
        return object : Exchange by exchange {
            override fun head() = exchange.head().thenApply { it.withProtocol(protocol) }
        }
    }
}
