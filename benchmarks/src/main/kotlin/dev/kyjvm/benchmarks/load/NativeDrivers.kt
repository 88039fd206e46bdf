package dev.kyjvm.benchmarks.load

import dev.kyjvm.benchmarks.Nginx
import dev.kyjvm.benchmarks.Sample
import dev.kyjvm.benchmarks.orderBytes
import dev.kyjvm.benchmarks.outputOf

/** Load generators in C, which bind no JSON. They show what nginx and the machine allow. */
internal val NATIVE_DRIVERS = mapOf<String, () -> Driver>("wrk" to ::Wrk, "h2load" to ::H2load)

private class Wrk : Driver {
    private val nginx = Nginx()

    override fun measure(work: Work, millis: Long): Sample {
        val post = if (work.post) "wrk.method = 'POST' wrk.body = '${String(orderBytes())}'" else ""
        val figures = "s.requests * 1e6 / s.duration, l:percentile(50) / 1e3, l:percentile(99) / 1e3"
        val script = nginx.folder.resolve("script.lua").apply {
            writeText("$post function done(s, l) print($figures) end")
        }
        // wrk opens its connections in the measured time, so it runs for longer.
        val seconds = (4 * millis + 999) / 1000
        val output = outputOf(listOf("wrk", "-t1", "-c${work.atOnce}", "-d$seconds", "-s", "$script", work.url(nginx)))
        val (rate, p50, p99) = output.trim().lines().last().split('\t').map(String::toDouble)
        return Sample(rate, p50, p99)
    }

    override fun close() = nginx.close()
}

private class H2load : Driver {
    private val nginx = Nginx()
    private val body = nginx.folder.resolve("order.json").apply { writeBytes(orderBytes()) }

    override fun measure(work: Work, millis: Long): Sample {
        val load = listOf("-c1", "-m${work.atOnce}", "--warm-up-time=100ms", "--duration=${millis}ms")
        val post = if (work.post) listOf("--data=$body") else emptyList()
        val output = outputOf(listOf("h2load") + load + post + work.url(nginx))
        val rate = Regex("([\\d.]+) req/s").find(output)
        check(rate != null && "protocol: h2" in output && " 0 failed" in output) { output }
        return Sample(rate.groupValues[1].toDouble())
    }

    override fun close() = nginx.close()
}
