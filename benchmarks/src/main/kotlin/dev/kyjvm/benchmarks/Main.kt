package dev.kyjvm.benchmarks

import dev.kyjvm.benchmarks.load.http2
import dev.kyjvm.benchmarks.load.requests
import dev.kyjvm.benchmarks.load.virtualThreads
import dev.kyjvm.benchmarks.report.aimsTable
import dev.kyjvm.benchmarks.report.chart
import dev.kyjvm.benchmarks.report.detailTable
import dev.kyjvm.benchmarks.transfer.transfers
import java.io.File

private val PARTS = mapOf<String, (Plan) -> List<Comparison>>(
    "requests" to ::requests,
    "http2" to ::http2,
    "virtual" to ::virtualThreads,
    "transfers" to ::transfers,
    "startup" to ::startup,
)

/** Measurements of this library alone, which print their own results. */
private val PROBES = mapOf<String, () -> Unit>(
    "scaling" to { Nginx().use { it.scaling() } },
    "ports" to { Nginx().use { it.ports() } },
    "pipeline" to { org.openjdk.jmh.Main.main(arrayOf("-prof", "gc")) },
)

/** Prints Markdown to stdout and progress to stderr. The script benchmarks/run lists the arguments. */
public fun main(args: Array<String>) {
    val rest = args.drop(1)
    when (val command = args[0]) {
        "soak" -> Way.entries.forEach { println(soak(it, calls = args.getOrNull(1)?.toInt() ?: 30_000, seed = 1)) }

        "fuzz" -> fuzz(seconds = args.getOrNull(1)?.toInt() ?: 60)

        "headline" -> headline(Plan(rest, headlineOnly = true))

        "all" -> {
            compare(PARTS.values, Plan(rest))
            PROBES.values.forEach { it() }
        }

        in PARTS -> compare(listOf(PARTS.getValue(command)), Plan(rest))

        else -> requireNotNull(PROBES[command]) { "Unknown command $command. See the head of benchmarks/run." }()
    }
}

private fun headline(plan: Plan) {
    val comparisons = PARTS.values.flatMap { part -> part(plan).onEach { System.err.println(detailTable(it)) } }
    println(aimsTable(comparisons, headlineOnly = true))
    chart(comparisons)?.let(File("docs/performance.svg")::writeText)
}

private fun compare(parts: Collection<(Plan) -> List<Comparison>>, plan: Plan) {
    val comparisons = parts.flatMap { part -> part(plan).onEach { println(detailTable(it)) } }
    require(comparisons.isNotEmpty()) { "Nothing was measured. Do clients= and works= match any names?" }
    println(aimsTable(comparisons, headlineOnly = false))
}
