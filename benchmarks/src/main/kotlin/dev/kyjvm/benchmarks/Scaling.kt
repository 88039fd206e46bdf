package dev.kyjvm.benchmarks

import dev.kyjvm.benchmarks.load.allocated
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.CioEngine
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.engine.OkHttpEngine
import dev.kyjvm.http.Url
import dev.kyjvm.interop.Ky
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.count
import kotlinx.coroutines.runBlocking
import java.io.File
import java.util.Locale
import java.util.concurrent.CountDownLatch
import kotlin.time.Duration.Companion.hours

private const val WAITING_CALLS = 10_000
private const val CIO_CALLS = 60_000
private const val TIME_WAIT = "06"

/** Prints how time and allocation grow at ten times the size. */
internal fun Nginx.scaling() {
    println("| ten times | time | bytes allocated |\n|---|---|---|")
    growth("a JSON body of 100 kB") { times ->
        val reply = jsonReply(ORDER.copy(lines = List(1000 * times) { ORDER.lines[0] }))
        cost { ky.get<Order>("http://a/") { engine = MockEngine.of(reply) } }
    }
    growth("1,000 events") { times ->
        val reply = MockReply.events(*Array(1000 * times) { "token" })
        cost { ky.events("POST", "http://a/") { engine = MockEngine.of(reply) }.count() }
    }
    growth("$USUAL_HEADERS headers each way, on OkHttp") { times ->
        val sent = (1..USUAL_HEADERS * times).associate { "X-$it" to "value" }
        OkHttpEngine.create().use { own ->
            val api = ky.create { engine = own }
            cost { api.get("$httpUrl/headers$times") { headers(sent) } }
        }
    }
    println()
}

private fun growth(name: String, costAt: (Int) -> Pair<Double, Double>) {
    val (usual, tenfold) = listOf(1, 10, 1, 10).map(costAt).takeLast(2)
    val (time, bytes) = tenfold.first / usual.first to tenfold.second / usual.second
    println("| $name | %.1f times | %.1f times |".format(Locale.ROOT, time, bytes))
}

/** The nanoseconds and bytes of one call. */
private fun cost(call: suspend () -> Any): Pair<Double, Double> = runBlocking {
    val (start, before) = System.nanoTime() to allocated()
    var calls = 0
    while (System.nanoTime() - start < 2e9) {
        call()
        calls++
    }
    (System.nanoTime() - start).toDouble() / calls to (allocated() - before).toDouble() / calls
}

/** The threads that are inside a call while 10,000 futures wait in back-off. */
internal fun threadsHeldInBackOff(): Int {
    val waiting = CountDownLatch(WAITING_CALLS)
    val api = ky.create {
        engine = MockEngine.of(MockReply.status(503))
        retry { delay { 1.hours } }
        listener { onRetry { waiting.countDown() } }
    }
    val calls = List(WAITING_CALLS) { Ky.of(api).get("http://a/").send() }
    waiting.await()
    fun held() = Thread.getAllStackTraces().values.count { stack -> stack.any { "RetryLoop" in it.className } }
    // The last calls have yet to get from their listener to their wait.
    val fewest = (1..100).asSequence().map { held().also { Thread.sleep(10) } }.firstOrNull { it == 0 } ?: held()
    check(calls.none { it.isDone })
    calls.forEach { it.cancel(false) }
    return fewest
}

/** A closed connection holds its port for a minute, on the side that closed first. Needs Linux. */
internal fun Nginx.ports() = runBlocking(Dispatchers.Default) {
    val cio = CioEngine.create()
    val api = ky.create {
        engine = cio
        retry(0)
    }
    val start = System.nanoTime()
    List(32) { async { repeat(CIO_CALLS / 32) { api.get<Order>("$httpUrl/order").verify() } } }.awaitAll()
    val port = ":%04X".format(Url.parse(httpUrl).port())
    val held = listOf("tcp", "tcp6").flatMap { File("/proc/net/$it").readLines() }.map { it.trim().split(" ") }
        .count { it[2].endsWith(port) && it[3] == TIME_WAIT }
    val seconds = (System.nanoTime() - start) / 1_000_000_000
    println("$CIO_CALLS calls on CIO in $seconds s left $held client ports in TIME_WAIT.\n")
    cio.close()
}
