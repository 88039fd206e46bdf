package dev.kyjvm.benchmarks

import dev.kyjvm.benchmarks.report.AIMS

private val DEFAULTS = mapOf("clients" to "", "works" to "", "warm" to "12", "slice" to "0.5", "rounds" to "8")

/** What to measure and for how long, from arguments of the form `name=value`. */
internal class Plan(arguments: List<String>, private val headlineOnly: Boolean = false) {
    private val values = DEFAULTS + arguments.associate {
        val name = it.substringBefore('=', missingDelimiterValue = "")
        require(name in DEFAULTS) { "Cannot read '$it'. Write name=value, with one of ${DEFAULTS.keys}." }
        name to it.substringAfter('=')
    }
    private val clients = Regex(values.getValue("clients"))
    private val works = Regex(values.getValue("works"))

    val warmMillis = (positive("warm") * 1000).toLong()
    val sliceMillis = (positive("slice") * 1000).toLong()
    val rounds = maxOf(1, positive("rounds").toInt())

    /** For the parts whose turns take seconds. */
    val longRounds = rounds - rounds / 4

    fun wants(client: String, work: String) = clients.containsMatchIn(client) && works.containsMatchIn(work) &&
        (!headlineOnly || AIMS.any { it.inHeadline && it.needs(client, work) })

    private fun positive(name: String) =
        requireNotNull(values.getValue(name).toDoubleOrNull()?.takeIf { it > 0 }) { "$name must be a positive number" }
}
