package dev.kyjvm.benchmarks

import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.launch
import java.io.File
import java.lang.management.ManagementFactory
import java.util.concurrent.CompletableFuture
import java.util.concurrent.atomic.AtomicInteger
import javax.management.ObjectName
import kotlin.concurrent.thread
import kotlin.system.exitProcess

private const val WARMING_ROUNDS = 5
private const val WARMING_CALLERS = 8

/** One kind of work, written as `GET http 32`. */
internal class Work(text: String) {
    val post = text.startsWith("POST")
    val https = "https" in text
    val atOnce = text.substringAfterLast(' ').toInt()
}

/** Runs in a JVM of its own. Arguments: nginx's, a contender, the milliseconds to warm up and to measure, and works. */
internal object Load {
    @JvmStatic
    fun main(args: Array<String>) {
        val contender = CONTENDERS.getValue(args[3])(File(args[2], "certificate.pem").readText())
        val (warming, measuring) = args[4].toLong() to args[5].toLong()
        val works = args.drop(6).map(::Work)
        fun Work.url() = args[if (https) 1 else 0] + "/order"
        val kinds = works.distinctBy { it.post to it.https }
        repeat(WARMING_ROUNDS) {
            kinds.forEach {
                Run(contender, it.url(), it.post).during(WARMING_CALLERS, warming / WARMING_ROUNDS / kinds.size)
            }
        }
        for (work in works) {
            val run = Run(contender, work.url(), work.post)
            // The ratios are taken at 32, so those runs are longer.
            val millis = if (work.atOnce == 32) 4 * measuring else measuring
            run.during(work.atOnce, measuring / 3)
            println(run.during(work.atOnce, millis).joinToString(" "))
        }
        exitProcess(0)
    }
}

/** A closed loop: each caller starts its next call when its last has been checked. */
private class Run(private val contender: Contender, private val url: String, private val post: Boolean) {
    private val latencies = IntArray(1 shl 20)
    private val count = AtomicInteger()
    private var end = 0L

    /** Gives the requests a second, p50 and p99 in microseconds, and the bytes allocated for each request. */
    fun during(atOnce: Int, millis: Long): List<Long> {
        val running = List(atOnce) { CompletableFuture<Unit>() }
        val (allocatedBefore, start) = allocated() to System.nanoTime()
        count.set(0)
        end = start + millis * 1_000_000
        running.forEach(::startCaller)
        running.forEach { it.join() }
        val (elapsed, bytes, calls) =
            Triple(System.nanoTime() - start, allocated() - allocatedBefore, maxOf(1, count.get()))
        val sorted = latencies.copyOf(minOf(calls, latencies.size)).apply { sort() }
        val (p50, p99) = listOf(50, 99).map { sorted[sorted.size * it / 100].toLong() }
        return listOf(calls * 1_000_000_000L / elapsed, p50, p99, bytes / calls)
    }

    private fun startCaller(done: CompletableFuture<Unit>) {
        when (contender) {
            is Contender.Blocking -> thread { done.loop { contender.call(url, post) } }

            is Contender.Suspending -> CoroutineScope(Dispatchers.Default).launch {
                done.loop { contender.call(url, post) }
            }

            is Contender.Async -> chain(contender, done)
        }
    }

    private inline fun CompletableFuture<Unit>.loop(call: () -> Order?) {
        runCatching {
            do {
                val start = System.nanoTime()
            } while (record(call(), start))
        }.fold(::complete, ::completeExceptionally)
    }

    private fun chain(client: Contender.Async, done: CompletableFuture<Unit>) {
        val start = System.nanoTime()
        client.call(url, post).whenComplete { order, failure ->
            runCatching {
                if (failure != null) throw failure
                if (record(order, start)) chain(client, done) else done.complete(Unit)
            }.onFailure(done::completeExceptionally)
        }
    }

    private fun record(order: Order?, start: Long): Boolean {
        val now = System.nanoTime()
        order.verify()
        latencies[count.getAndIncrement() % latencies.size] = ((now - start) / 1000).toInt()
        return now < end
    }
}

internal fun allocated() = ManagementFactory.getPlatformMBeanServer()
    .getAttribute(ObjectName(ManagementFactory.THREAD_MXBEAN_NAME), "TotalThreadAllocatedBytes") as Long
