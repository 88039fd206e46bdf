package dev.kyjvm.benchmarks

import dev.kyjvm.KyClient
import dev.kyjvm.KyException
import dev.kyjvm.dsl.*
import dev.kyjvm.dsl.extend
import dev.kyjvm.engine.CioEngine
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.JdkEngine
import dev.kyjvm.engine.OkHttpEngine
import dev.kyjvm.engine.Tls
import dev.kyjvm.http.Body
import dev.kyjvm.interop.Ky
import dev.kyjvm.netty.NettyEngine
import dev.kyjvm.testing.Relay
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.future.await
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.runInterruptible
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout
import kotlinx.coroutines.withTimeoutOrNull
import okhttp3.ConnectionPool
import okhttp3.OkHttpClient
import java.net.InetAddress
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.TimeUnit
import java.util.concurrent.atomic.AtomicInteger
import kotlin.random.Random
import kotlin.time.Duration
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.minutes
import kotlin.time.Duration.Companion.seconds

private const val CALLERS = 48
private const val CALLS_BETWEEN_RESTARTS = 5000
private const val CALLS_BETWEEN_SILENCES = 2500
private const val LEAST_SHARE_ANSWERED = 0.7
private const val LARGE_POST = 100_000

/** How the calls reach the [StormServer]. HTTP/2 has TLS, and goes through a relay and nginx. */
internal enum class Way { HTTP_1, HTTP_1_ON_NETTY, HTTP_2_ON_NETTY, HTTP_2_ON_OKHTTP, HTTP_2_ON_JDK }

/** Throws on a wrong reply, a hang, a doubled POST, a leak or a lasting outage, and otherwise says how the calls ended. */
internal fun soak(way: Way, calls: Int, seed: Int): String {
    // What is loaded once, and stays, belongs to the baseline.
    storm(way, 300, seed)
    val before = settled(null)
    val endings = storm(way, calls, seed)
    // Older clients never free the sockets of surplus HTTP/2 connections.
    val countsFiles = way != Way.HTTP_2_ON_JDK || Runtime.version().feature() >= 25
    val allowed = if (countsFiles) before else before.copy(files = Long.MAX_VALUE)
    val after = settled(allowed)
    check(!after.exceeds(allowed)) { "A leak: $before became $after" }
    check(endings.getValue("answered") > calls * LEAST_SHARE_ANSWERED) { "An outage has lasted: $endings" }
    return "$way, $calls calls: $endings\nbefore: $before\nafter:  $after"
}

private fun storm(way: Way, calls: Int, seed: Int): Map<String, Int> = StormServer(calls, seed).use { server ->
    if (way == Way.HTTP_1 || way == Way.HTTP_1_ON_NETTY) {
        val engines = when (way) {
            Way.HTTP_1 -> listOf(OkHttpEngine.create(), JdkEngine.create(), CioEngine.withoutFallback())
            else -> nettyEngines()
        }
        return@use callAll(server, engines, ky.create { baseUrl = "http://127.0.0.1:${server.port}/" }, seed) {}
    }
    Nginx().use { nginx ->
        Relay(InetAddress.getLoopbackAddress(), nginx.http2Port).use { relay ->
            val base = ky.create {
                baseUrl = "https://127.0.0.1:${relay.port()}/${server.port}/"
                tls = Tls.system().withTrustedPem(nginx.certificateFile.toPath())
            }
            val usersClient = OkHttpClient.Builder().connectionPool(ConnectionPool(5, 2, TimeUnit.SECONDS)).build()
            val engines = when (way) {
                Way.HTTP_2_ON_NETTY -> nettyEngines()
                Way.HTTP_2_ON_JDK -> List(3) { JdkEngine.create() }
                else -> listOf(OkHttpEngine.create(), OkHttpEngine.of(usersClient), OkHttpEngine.create())
            }
            callAll(server, engines, base, seed, relay::goSilent)
        }
    }
}

/** The limits make calls queue, and connections come and go. */
private fun nettyEngines(): List<Engine> = listOf(
    NettyEngine.create(),
    NettyEngine.create { it.maxConnectionAge(java.time.Duration.ofMillis(500)) },
    NettyEngine.create { it.maxConnectionsPerHost(4).keepAlive(java.time.Duration.ofMillis(50)) },
)

private fun callAll(
    server: StormServer,
    engines: List<Engine>,
    base: KyClient,
    seed: Int,
    goSilent: () -> Unit,
): Map<String, Int> {
    val calls = server.arrivals.length()
    val clients = engines.map { own ->
        base.extend {
            engine = own
            timeout = 1.seconds
            retry {
                retryOnTimeout = true
                delay { 10.milliseconds }
            }
        }
    }
    val endings = ConcurrentHashMap<String, Int>()
    val next = AtomicInteger()
    runBlocking(Dispatchers.Default) {
        repeat(CALLERS) {
            launch {
                for (call in generateSequence(next::getAndIncrement).takeWhile { it < calls }) {
                    if (call % CALLS_BETWEEN_RESTARTS == 200) withContext(Dispatchers.IO) { server.restart() }
                    if (call % CALLS_BETWEEN_SILENCES == 1000) goSilent()
                    val random = Random(seed - 17L * call)
                    // The last engine gets a tenth, since CIO opens a connection for each call.
                    val client = clients[listOf(0, 0, 0, 0, 0, 0, 1, 1, 1, 2).random(random)]
                    endings.merge(withTimeout(2.minutes) { ending(client, call, random) }, 1, Int::plus)
                }
            }
        }
    }
    engines.forEach(Engine::close)
    val doubled = (0 until calls).filter { isPost(it) && server.arrivals[it] > 1 }
    check(doubled.isEmpty()) { "These POSTs arrived twice: $doubled" }
    return endings.toSortedMap()
}

private fun isPost(call: Int) = call % 3 == 0

private suspend fun ending(client: KyClient, call: Int, random: Random): String = try {
    val patience = if (random.nextInt(20) == 0) random.nextLong(1, 8).milliseconds else Duration.INFINITE
    val reply = withTimeoutOrNull(patience) { send(client, call, random.nextInt(4)) }
    check(reply == null || reply == replyTo(call)) { "Call $call got a wrong reply of ${reply?.length} characters" }
    if (reply == null) "cancelled" else "answered"
} catch (failure: KyException) {
    failure.javaClass.simpleName
}

private suspend fun send(client: KyClient, call: Int, style: Int): String {
    val method = if (isPost(call)) "POST" else "GET"
    val content = if (isPost(call)) Body.of("$call".padEnd(if (call % 10 == 0) LARGE_POST else 0)) else null
    val java = Ky.of(client).request(method, "$call") { it.body(content) }
    return when (style) {
        0 -> java.text().await()

        // Here a cancellation is an interrupt.
        1 -> runInterruptible(Dispatchers.IO) { java.blocking().text() }

        2 -> client.request<String>(method, "$call") { body(content) }

        else -> client.lines(method, "$call") { body(content) }.toList().single()
    }
}
