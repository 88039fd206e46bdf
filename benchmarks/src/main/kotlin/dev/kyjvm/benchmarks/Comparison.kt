package dev.kyjvm.benchmarks

private const val TRIES = 3

internal enum class Quantity(val unit: String, val moreIsFaster: Boolean) {
    REQUESTS("requests/s", true),
    THROUGHPUT("MiB/s", true),
    TIME("ms", false),
}

/** One turn of one client. All but [value] are known only for requests, and CPU and bytes are those of one request. */
internal data class Sample(
    val value: Double,
    val p50Millis: Double? = null,
    val p99Millis: Double? = null,
    val cpuMicros: Double? = null,
    val allocatedBytes: Double? = null,
    val newConnections: Double? = null,
)

/** Several clients at one work. Each has a sample for each round, or null where its turn failed. */
internal class Comparison(val work: String, val quantity: Quantity, val samples: Map<String, List<Sample?>>) {
    /** The clients that have a result, the fastest first. */
    val ranking: List<String> = samples.keys.filter { median(it) != null }
        .sortedBy { median(it) }
        .let { if (quantity.moreIsFaster) it.asReversed() else it }

    fun median(client: String, figure: (Sample) -> Double? = Sample::value): Double? =
        samples.getValue(client).mapNotNull { it?.let(figure) }.median()

    /** How many times as fast [ours] is. Only turns of one round are divided, since a machine's speed drifts. */
    fun ratios(ours: String, theirs: String): List<Double> =
        samples.getValue(ours).zip(samples.getValue(theirs)).mapNotNull { (our, their) ->
            when {
                our == null || their == null -> null
                quantity.moreIsFaster -> our.value / their.value
                else -> their.value / our.value
            }
        }
}

internal fun List<Double>.median(): Double? =
    if (isEmpty()) null else sorted().let { (it[size / 2] + it[(size - 1) / 2]) / 2 }

/** Gives each client one turn a round. Every other round runs backwards, so that a steady drift favours nobody. */
internal fun inTurns(
    work: String,
    quantity: Quantity,
    clients: List<String>,
    rounds: Int,
    turn: (client: String) -> Sample,
): Comparison {
    System.err.println("Measuring $work")
    val samples = clients.associateWith { mutableListOf<Sample?>() }
    repeat(rounds) { round ->
        for (client in if (round % 2 == 0) clients else clients.asReversed()) {
            samples.getValue(client) += (1..TRIES).firstNotNullOfOrNull { reportingFailure(client, work, turn) }
        }
    }
    return Comparison(work, quantity, samples)
}

/** A failure goes into the Markdown, and does not end a run of many minutes. */
internal fun <T> reportingFailure(client: String, work: String, action: (client: String) -> T): T? =
    runCatching { action(client) }.onFailure { println("$client failed at $work: ${it.message}\n") }.getOrNull()
