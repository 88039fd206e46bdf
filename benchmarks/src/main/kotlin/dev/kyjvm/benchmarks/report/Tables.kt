package dev.kyjvm.benchmarks.report

import dev.kyjvm.benchmarks.Comparison
import dev.kyjvm.benchmarks.Sample
import dev.kyjvm.benchmarks.median
import java.util.Locale

private val DETAILS = mapOf<String, Pair<(Sample) -> Double?, Int>>(
    "p50, ms" to (Sample::p50Millis to 2),
    "p99, ms" to (Sample::p99Millis to 1),
    "CPU, µs a request" to (Sample::cpuMicros to 1),
    "bytes a request" to (Sample::allocatedBytes to 0),
    "new connections a turn" to (Sample::newConnections to 0),
)

internal fun Double?.shown(decimals: Int = 0) = this?.let { "%,.${decimals}f".format(Locale.ROOT, it) }.orEmpty()

/** Every client's medians at one work, the fastest first. */
internal fun detailTable(comparison: Comparison): String = with(comparison) {
    val details = DETAILS.filterValues { (figure, _) -> ranking.any { median(it, figure) != null } }
    val rows = ranking.map { client ->
        val values = samples.getValue(client).mapNotNull { it?.value }
        listOf(client, median(client).shown(), "${values.min().shown()} to ${values.max().shown()}") +
            details.values.map { (figure, decimals) -> median(client, figure).shown(decimals) }
    }
    markdown(listOf(work, quantity.unit, "range") + details.keys, rows)
}

/** A row for each aim and work that has results of ours and of a peer. */
internal fun aimsTable(comparisons: List<Comparison>, headlineOnly: Boolean): String {
    val rows = AIMS.filter { it.inHeadline || !headlineOnly }.flatMap { aim ->
        comparisons.filter { it.work in aim.works }.mapNotNull { it.rowFor(aim) }
    }
    val columns = listOf("client", "work", "ours", "best peer", "ratio", "aim", "p99 in ms", "CPU in µs")
    return if (rows.isEmpty()) "" else markdown(columns, rows)
}

private fun Comparison.rowFor(aim: Aim): List<String>? {
    if (aim.ours !in ranking) return null
    val peer = ranking.firstOrNull { it in aim.peers } ?: return null
    val ratio = ratios(aim.ours, peer).median() ?: return null
    fun both(figure: (Sample) -> Double?) = listOf(aim.ours, peer).mapNotNull { median(it, figure) }
    val p99 = both(Sample::p99Millis)
    val verdict = when {
        aim.ratio == null -> ""
        ratio < aim.ratio -> "${aim.ratio}, missed"
        aim.boundsP99 && p99[0] > p99[1] -> "${aim.ratio}, p99 missed"
        else -> "${aim.ratio}, met"
    }
    return listOf(
        aim.ours,
        work,
        "${median(aim.ours).shown()} ${quantity.unit}",
        "${median(peer).shown()} ($peer)",
        ratio.shown(2),
        verdict,
        p99.joinToString(" / ") { it.shown(1) },
        both(Sample::cpuMicros).joinToString(" / ") { it.shown() },
    )
}

private fun markdown(columns: List<String>, rows: List<List<String>>): String {
    fun line(cells: List<String>) = cells.joinToString(" | ", "| ", " |\n")
    return line(columns) + "|---".repeat(columns.size) + "|\n" + rows.joinToString("", transform = ::line)
}
