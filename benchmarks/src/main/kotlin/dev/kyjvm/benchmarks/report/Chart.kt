package dev.kyjvm.benchmarks.report

import dev.kyjvm.benchmarks.Comparison
import dev.kyjvm.benchmarks.load.HTTP2_WORKS
import dev.kyjvm.benchmarks.load.NATIVE_DRIVERS
import dev.kyjvm.benchmarks.load.http1Works

private const val TITLE = "Requests a second with a typed 1 kB JSON reply"
private const val WIDTH = 760
private const val MARGIN = 20
private const val BAR_START = 200
private const val LONGEST_BAR = 480
private const val ROW = 22

private val PANELS = mapOf(
    "HTTP/1.1, 32 at once (mean of GET and POST, http and https)" to http1Works(32),
    "HTTP/1.1, 512 at once (mean of GET and POST, http and https)" to http1Works(512),
    "HTTP/2, 100 streams on one TLS connection (mean of GET and POST)" to HTTP2_WORKS,
)

// The image has its own background, since a page's theme can differ from the system's.
private val STYLE = """
    text { font: 13px system-ui, -apple-system, "Segoe UI", Helvetica, Arial, sans-serif; fill: #1f2328 }
    .title { font-size: 16px } .title, .heading, .ours text { font-weight: 600 }
    .page { fill: #ffffff } .peer rect { fill: #8c959f } .ours rect { fill: #0969da }
    @media (prefers-color-scheme: dark) {
      text { fill: #e6edf3 } .page { fill: #0d1117 } .peer rect { fill: #6e7681 } .ours rect { fill: #4493f8 }
    }
""".trimIndent()

private class Bar(val client: String, val rate: Double)

/** An SVG with horizontal bars on one scale, or null if no requests were measured. */
internal fun chart(comparisons: List<Comparison>): String? {
    val panels = PANELS.mapValues { (_, works) -> bars(works, comparisons) }.filterValues { it.isNotEmpty() }
    val highest = panels.values.flatten().maxOfOrNull { it.rate } ?: return null
    var y = MARGIN + 12
    val shapes = buildList {
        add("""<text class="title" x="$MARGIN" y="$y">$TITLE</text>""")
        for ((heading, bars) in panels) {
            y += ROW + 14
            add("""<text class="heading" x="$MARGIN" y="$y">$heading</text>""")
            y += 4
            for (bar in bars) {
                y += ROW
                add(bar.drawn(y, length = (LONGEST_BAR * bar.rate / highest).toInt()))
            }
        }
    }
    val height = y + MARGIN
    val description = panels.entries.joinToString(" ") { (heading, bars) ->
        "$heading: ${bars.joinToString("; ") { "${it.client} ${it.rate.shown()}" }}."
    }
    return """
        |<svg xmlns="http://www.w3.org/2000/svg" width="$WIDTH" height="$height"
        |  viewBox="0 0 $WIDTH $height" role="img">
        |<title>$TITLE</title>
        |<desc>$description</desc>
        |<style>
        |$STYLE
        |</style>
        |<rect class="page" width="$WIDTH" height="$height" rx="6"/>
        |${shapes.joinToString("\n")}
        |</svg>
        |
    """.trimMargin()
}

/** Only a JVM client with a result at every work has a mean to show. */
private fun bars(works: List<String>, comparisons: List<Comparison>): List<Bar> {
    val measured = comparisons.filter { it.work in works }
    if (measured.size < works.size) return emptyList()
    return (measured[0].ranking - NATIVE_DRIVERS.keys).filter { client -> measured.all { client in it.ranking } }
        .map { client -> Bar(client, measured.mapNotNull { it.median(client) }.average()) }
        .sortedByDescending { it.rate }
}

private fun Bar.drawn(baseline: Int, length: Int) = """
    <g class="${if (client.startsWith("ky ")) "ours" else "peer"}">
      <text x="${BAR_START - 8}" y="$baseline" text-anchor="end">$client</text>
      <rect x="$BAR_START" y="${baseline - 13}" width="$length" height="16" rx="2"/>
      <text x="${BAR_START + length + 6}" y="$baseline">${rate.shown()}</text>
    </g>
""".trimIndent()
