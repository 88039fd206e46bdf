package dev.kyjvm.benchmarks

import com.sun.management.UnixOperatingSystemMXBean
import dev.kyjvm.KyClient
import dev.kyjvm.KyException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.CioEngine
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.JdkEngine
import dev.kyjvm.engine.OkHttpEngine
import dev.kyjvm.http.Body
import dev.kyjvm.interop.Ky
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
import java.lang.management.ManagementFactory
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.atomic.AtomicInteger
import kotlin.random.Random
import kotlin.time.Duration
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.minutes
import kotlin.time.Duration.Companion.seconds

private const val CALLERS = 48
private const val CALLS_BETWEEN_RESTARTS = 5000
private const val HEAP_SLACK = 32L shl 20

/** Threads that are in use, open files, and the heap after a collection. Idle pool threads end by themselves. */
private data class Resources(val busyThreads: Int, val files: Long, val heap: Long) {
    fun exceeds(before: Resources) = busyThreads > before.busyThreads || files > before.files ||
        heap > before.heap + HEAP_SLACK

    companion object {
        fun now(): Resources {
            System.gc()
            val busy = Thread.getAllStackTraces().values.count { stack ->
                stack.none { it.methodName in setOf("getTask", "tryPark", "awaitWork") } &&
                    stack.any {
                        it.className.startsWith("dev.kyjvm") || "ktor" in it.className || "net.http" in it.className ||
                            "http2" in it.className
                    } &&
                    stack.none { it.className.endsWith("RealTime") }
            }
            val files =
                (ManagementFactory.getOperatingSystemMXBean() as UnixOperatingSystemMXBean).openFileDescriptorCount
            return Resources(busy, files, ManagementFactory.getMemoryMXBean().heapMemoryUsage.used)
        }
    }
}

/** Throws on a wrong reply, a hang, a doubled POST or a leak, and otherwise says how the calls ended. */
internal fun soak(calls: Int, seed: Int): String {
    // What is loaded once, and stays, belongs to the baseline.
    storm(300, seed)
    val before = settled(null)
    val endings = storm(calls, seed)
    val after = settled(before)
    check(!after.exceeds(before)) { "A leak: $before became $after" }
    return "$calls calls: $endings\nbefore: $before\nafter:  $after"
}

/** The JDK's client frees its connections only once it has been collected. */
private fun settled(baseline: Resources?): Resources {
    var last = Resources.now()
    repeat(40) {
        Thread.sleep(if (baseline == null) 3500 else 500)
        val next = Resources.now()
        if (if (baseline == null) next.files == last.files else !next.exceeds(baseline)) return next
        last = next
    }
    return last
}

private fun storm(calls: Int, seed: Int): Map<String, Int> = StormServer(calls, seed).use { server ->
    val engines = listOf(OkHttpEngine.create(), JdkEngine.create(), CioEngine.withoutFallback())
    val clients = engines.map { own ->
        ky.create {
            engine = own
            baseUrl = "http://127.0.0.1:${server.port}/"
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
                    val random = Random(seed - 17L * call)
                    // CIO opens a connection for each call, and so gets a tenth of them.
                    val client = clients[listOf(0, 0, 0, 0, 0, 0, 1, 1, 1, 2).random(random)]
                    endings.merge(withTimeout(2.minutes) { ending(client, call, random) }, 1, Int::plus)
                }
            }
        }
    }
    engines.forEach(Engine::close)
    val doubled = (0 until calls).filter { isPost(it) && server.arrivals[it] > 1 }
    check(doubled.isEmpty()) { "These POSTs arrived twice: $doubled" }
    endings.toSortedMap()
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
    val content = if (isPost(call)) Body.of("$call") else null
    val java = Ky.of(client).request(method, "$call") { it.body(content) }
    return when (style) {
        0 -> java.text().await()
        1 -> runInterruptible(Dispatchers.IO) { java.blocking().text() }
        2 -> client.request<String>(method, "$call") { body(content) }
        else -> client.lines(method, "$call") { body(content) }.toList().single()
    }
}
