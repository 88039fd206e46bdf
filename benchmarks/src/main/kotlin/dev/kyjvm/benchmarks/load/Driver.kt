package dev.kyjvm.benchmarks.load

import dev.kyjvm.benchmarks.ClientJvm
import dev.kyjvm.benchmarks.Nginx
import dev.kyjvm.benchmarks.Sample
import java.io.File

private const val WARMING_PASSES = 3

// Few callers leave the compiler its share of the cores.
private const val WARMING_CALLERS = 8
private const val OPENING_MILLIS = 1000

// A turn in which the JIT compiler was busier than this is not steady, and is repeated.
private const val STEADY_COMPILING_SHARE = 0.15
private const val MOST_REPEATS = 12

/** Makes one client put load on an nginx of its own, whose connections and limits it shares with no other. */
internal interface Driver : AutoCloseable {
    fun warm(works: List<Work>, millis: Long) {}

    fun openConnections(work: Work) {}

    fun measure(work: Work, millis: Long): Sample
}

internal class JvmDriver(client: String, largest: Work, jdk: File) : Driver {
    private val nginx = Nginx()
    private val jvm = ClientJvm(
        LoadMain::class.java,
        client,
        listOf("${nginx.certificateFile}", largest.name),
        jdk,
        // The buffers of 10,000 threads and connections do not fit in the usual heap.
        if (largest.virtual) listOf("-Xms3g", "-Xmx3g") else emptyList(),
    )

    override fun warm(works: List<Work>, millis: Long) {
        val kinds = works.distinctBy { it.post to it.protocol }.map { it.withCallers(WARMING_CALLERS) }
        // Calls that start together would each open a connection before they learn that it speaks HTTP/2.
        kinds.forEach { jvm.ask(it.withCallers(1).name, it.url(nginx)) }
        val turns = WARMING_PASSES * kinds.size
        repeat(WARMING_PASSES) {
            kinds.forEach { jvm.ask(it.name, it.url(nginx), (millis / (1 + LEAD_IN) / turns).toLong()) }
        }
    }

    override fun openConnections(work: Work) {
        when {
            work.http2 -> jvm.ask(work.withCallers(1).name, work.url(nginx))

            // A pool with a limit would need too long for so many slow replies.
            work.virtual -> jvm.ask(work.name, work.url(nginx), OPENING_MILLIS)

            // The slow replies overlap, so every caller needs a connection of its own.
            else -> jvm.ask(work.name, work.url(nginx, "/slow"))
        }
    }

    override fun measure(work: Work, millis: Long): Sample {
        val before = nginx.connections()
        val (rate, p50, p99, cpu, bytes) = steadyTurn(work, millis)
        val after = nginx.connections()
        val opened = after.accepted - before.accepted
        check(!work.http2 || (after.open == 1 && opened == 0)) {
            "HTTP/2 must keep to one connection, but ${after.open} are open and $opened are new"
        }
        return Sample(rate, p50, p99, cpu, bytes, opened.toDouble())
    }

    private fun steadyTurn(work: Work, millis: Long): List<Double> {
        repeat(MOST_REPEATS) {
            val figures = jvm.ask(work.name, work.url(nginx), millis)
            if (figures.last() <= STEADY_COMPILING_SHARE) return figures
        }
        return jvm.ask(work.name, work.url(nginx), millis)
    }

    override fun close() = nginx.use { jvm.close() }
}
