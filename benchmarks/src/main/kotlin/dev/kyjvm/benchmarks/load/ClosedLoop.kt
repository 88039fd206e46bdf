package dev.kyjvm.benchmarks.load

import com.sun.management.OperatingSystemMXBean
import dev.kyjvm.benchmarks.Order
import dev.kyjvm.benchmarks.clients.Contender
import dev.kyjvm.benchmarks.verify
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.launch
import java.lang.management.ManagementFactory
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CountDownLatch
import java.util.concurrent.Executor
import java.util.concurrent.Executors
import java.util.concurrent.TimeUnit
import java.util.concurrent.atomic.AtomicInteger
import javax.management.ObjectName

private const val LONGEST_START_SECONDS = 5L
private const val LONGEST_END_SECONDS = 60L

/** The lead-in is this share of the measured time. */
internal const val LEAD_IN = 0.2

// Threads outlive a turn, and so keep what a client caches for each thread.
private val platformThreads = Executors.newCachedThreadPool()

// The project compiles on JDK 17.
private val virtualThreads by lazy {
    Executors::class.java.getMethod("newVirtualThreadPerTaskExecutor").invoke(null) as Executor
}

private val latencyMicros = IntArray(1 shl 21)

/** One turn, in which each caller starts its next call when its last has been checked. */
internal class ClosedLoop(private val contender: Contender, private val work: Work, private val url: String) {
    private val firstReplies = CountDownLatch(work.atOnce)
    private val measuredCalls = AtomicInteger()

    @Volatile private var measuring = false

    @Volatile private var stopping = false

    /** Each caller makes one call. */
    fun callOnce() {
        stopping = true
        awaitEnd(startCallers())
    }

    /**
     * Gives the requests a second, p50 and p99 in ms, the CPU microseconds and allocated bytes of a request, and the
     * share of the time in which the JIT compiler ran. The measured time lies between the start and the end of the
     * callers, so it sees only the full load.
     */
    fun measure(millis: Long): List<Double> {
        val callers = startCallers()
        firstReplies.await(LONGEST_START_SECONDS, TimeUnit.SECONDS)
        Thread.sleep((millis * LEAD_IN).toLong())
        val (bytesBefore, cpuBefore, start) = Triple(allocated(), cpuNanos(), System.nanoTime())
        val compilingBefore = compilingMillis()
        measuring = true
        Thread.sleep(millis)
        measuring = false
        val (nanos, cpu, bytes) = Triple(System.nanoTime() - start, cpuNanos() - cpuBefore, allocated() - bytesBefore)
        val compiling = (compilingMillis() - compilingBefore).toDouble() / millis
        stopping = true
        awaitEnd(callers)

        val calls = measuredCalls.get()
        check(calls > 0) { "No call ended within $millis ms" }
        val sorted = latencyMicros.copyOf(minOf(calls, latencyMicros.size)).apply { sort() }
        val (p50, p99) = listOf(50, 99).map { sorted[sorted.size * it / 100] / 1e3 }
        return listOf(calls * 1e9 / nanos, p50, p99, cpu / 1e3 / calls, bytes.toDouble() / calls, compiling)
    }

    private fun startCallers() = CompletableFuture.allOf(*Array(work.atOnce) { Caller().apply { start() }.done })

    private fun awaitEnd(callers: CompletableFuture<*>) = callers.get(LONGEST_END_SECONDS, TimeUnit.SECONDS)

    private inner class Caller {
        val done = CompletableFuture<Unit>()
        private var hasReply = false

        fun start() {
            when (contender) {
                is Contender.Blocking -> (if (work.virtual) virtualThreads else platformThreads).execute {
                    loop { contender.call(url, work.post) }
                }

                is Contender.Suspending -> CoroutineScope(Dispatchers.Default).launch {
                    loop { contender.call(url, work.post) }
                }

                is Contender.Async -> chain(contender)
            }
        }

        private inline fun loop(call: () -> Order?) {
            runCatching {
                do {
                    val start = System.nanoTime()
                    record(call(), start)
                } while (!stopping)
            }.fold(done::complete, done::completeExceptionally)
        }

        private fun chain(client: Contender.Async) {
            val start = System.nanoTime()
            client.call(url, work.post).whenComplete { order, failure ->
                runCatching {
                    if (failure != null) throw failure
                    record(order, start)
                    if (stopping) done.complete(Unit) else chain(client)
                }.onFailure(done::completeExceptionally)
            }
        }

        private fun record(order: Order?, start: Long) {
            val micros = ((System.nanoTime() - start) / 1000).toInt()
            order.verify()
            if (measuring) latencyMicros[measuredCalls.getAndIncrement() % latencyMicros.size] = micros
            if (!hasReply) {
                hasReply = true
                firstReplies.countDown()
            }
        }
    }
}

private fun compilingMillis() = ManagementFactory.getCompilationMXBean().totalCompilationTime

private fun cpuNanos() = (ManagementFactory.getOperatingSystemMXBean() as OperatingSystemMXBean).processCpuTime

internal fun allocated() = ManagementFactory.getPlatformMBeanServer()
    .getAttribute(ObjectName(ManagementFactory.THREAD_MXBEAN_NAME), "TotalThreadAllocatedBytes") as Long
