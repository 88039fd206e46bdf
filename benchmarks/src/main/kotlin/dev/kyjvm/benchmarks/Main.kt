package dev.kyjvm.benchmarks

import java.io.File
import java.util.Locale
import kotlin.math.roundToInt

private const val TRIES = 3

// 512 comes last: the idle connections that it leaves slow every search of a pool.
private val ALL_WORKS =
    listOf(1, 32, 512).flatMap { n -> listOf("GET", "POST").flatMap { listOf("$it http $n", "$it https $n") } }

/** What is measured beside what, and the ratio that is aimed at. */
private val AIMS = listOf(
    Triple("ky on OkHttp, blocking", "OkHttp, blocking", 0.9),
    Triple("ky on OkHttp, futures", "OkHttp, callbacks", 0.9),
    Triple("ky on OkHttp, suspend", "OkHttp, callbacks", 0.9),
    Triple("ky on OkHttp, blocking", "Retrofit, blocking", 1.0),
    Triple("ky on OkHttp, suspend", "Retrofit, suspend", 1.0),
    Triple("ky on OkHttp, suspend", "Ktor on OkHttp", 2.5),
    Triple("ky on JDK, blocking", "JDK, blocking", 0.9),
    Triple("ky on JDK, futures", "JDK, futures", 0.9),
    Triple("ky on CIO, suspend", "Ktor on CIO", 0.95),
)

/** For each contender, the lines of numbers that its JVM printed in each round. */
private typealias Results = Map<String, List<List<List<Long>>>>

/** Prints Markdown. A second argument is the number of rounds, and a third picks contenders by a regular expression. */
public fun main(args: Array<String>) {
    val rounds = args.getOrNull(1)?.toIntOrNull() ?: 3
    val wanted = Regex(args.getOrNull(2).orEmpty())
    fun Collection<String>.picked() = filter(wanted::containsMatchIn)
    val parts = mapOf<String, Nginx.() -> Unit>(
        "requests" to { requests(CONTENDERS.keys.picked(), rounds) },
        "transfers" to {
            table(listOf("MiB/s down", "MiB/s up"), measure(Transfer, Transfer.NAMES.picked(), rounds)) { spread(it) }
        },
        "startup" to {
            table(listOf("ms to the first reply"), measure(FirstReply, CONTENDERS.keys.picked(), rounds)) { spread(it) }
        },
        "scaling" to { scaling() },
        "ports" to { ports() },
        "pipeline" to { org.openjdk.jmh.Main.main(arrayOf("-prof", "gc")) },
    )
    when (val command = args[0]) {
        "soak" -> Way.entries.forEach { println(soak(it, calls = args.getOrNull(1)?.toInt() ?: 30_000, seed = 1)) }
        "fuzz" -> fuzz(seconds = args.getOrNull(1)?.toInt() ?: 60)
        "all" -> Nginx().use { nginx -> parts.values.forEach { nginx.it() } }
        else -> Nginx().use(requireNotNull(parts[command]) { "Unknown command $command" })
    }
}

private fun ratios(results: Results) {
    val works = ALL_WORKS.indices.filter { Work(ALL_WORKS[it]).atOnce == 32 }
    println("| this | beside | aim | ${works.joinToString(" | ") { ALL_WORKS[it] }} |\n|---|---|---|---|---|---|---|")
    for ((ours, theirs, aim) in AIMS.filter { it.first in results && it.second in results }) {
        val ratios = works.map { work ->
            val (a, b) = listOf(ours, theirs).map { name -> median(results.getValue(name).map { it[work][0] }) }
            "%.2f".format(Locale.ROOT, a.toDouble() / b)
        }
        println("| $ours | $theirs | $aim | ${ratios.joinToString(" | ")} |")
    }
    println()
}

private fun Nginx.requests(names: List<String>, rounds: Int) {
    val clients = measure(Load, names, rounds, listOf("15000", "500") + ALL_WORKS)
    ratios(clients)
    val results = clients + mapOf("wrk" to List(rounds) { ALL_WORKS.map { wrk(Work(it)) } })
    for (first in ALL_WORKS.indices step 4) {
        table(
            ALL_WORKS.drop(first).take(4),
            results.mapValues { (_, all) -> all.map { it.drop(first).take(4) } },
        ) { lines ->
            val (p50, p99, bytes) = (1..3).map { column -> median(lines.map { it[column] }) }
            spread(lines) + "; %.2f / %.1f ms; %d kB".format(Locale.ROOT, p50 / 1e3, p99 / 1e3, bytes / 1000)
        }
    }
}

private fun Nginx.wrk(work: Work): List<Long> {
    val script = File(arguments[2], "script.lua")
    val post = if (work.post) "wrk.method = 'POST' wrk.body = '${String(orderBytes())}'" else ""
    val figures = "math.floor(s.requests * 1e6 / s.duration), l:percentile(50), l:percentile(99), 0"
    script.writeText("$post function done(s, l) print($figures) end")
    val url = arguments[if (work.https) 1 else 0] + "/order"
    return output(
        listOf("wrk", "-t1", "-c${work.atOnce}", "-d1s", "-s", "$script", url),
    ).last().split("\t").map { it.toLong() }
}

/** Each round has a new JVM for each contender, in the reverse order of the round before. */
private fun Nginx.measure(main: Any, names: List<String>, rounds: Int, more: List<String> = emptyList()): Results {
    val runs = (1..rounds).flatMap { if (it % 2 == 1) names else names.reversed() }.mapNotNull { name ->
        System.err.println(name)
        val printed = (1..TRIES).firstNotNullOfOrNull {
            runCatching { output(java(main.javaClass.name) + arguments + name + more) }
                .onFailure { println("A round of $name failed.\n") }
                .getOrNull()
        }
        val lines = printed?.map { line -> line.split(" ").map { it.toLong() } }
        lines?.let { name to if (main === Load) it else it.single().map(::listOf) }
    }
    return runs.groupBy({ it.first }, { it.second })
}

internal fun java(main: String) = listOf(
    "${System.getProperty("java.home")}/bin/java",
    "-Xms1g",
    "-Xmx1g",
    "-XX:+UseParallelGC",
    // Where it is allowed, the compiler comes first. Among many busy threads it would take minutes to finish.
    "-XX:ThreadPriorityPolicy=1",
    "-XX:CompilerThreadPriority=-15",
    "-cp",
    System.getProperty("java.class.path"),
    main,
)

private fun output(command: List<String>): List<String> {
    val process = ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start()
    return process.inputReader().readLines().also { check(process.waitFor() == 0) { "${command.takeLast(8)} failed" } }
}

private fun table(columns: List<String>, results: Results, cell: (List<List<Long>>) -> String) {
    println("| | ${columns.joinToString(" | ")} |\n|---${"|---".repeat(columns.size)}|")
    results.forEach { (name, rounds) ->
        println("| $name | ${columns.indices.joinToString(" | ") { i -> cell(rounds.map { it[i] }) }} |")
    }
    println()
}

private fun median(values: List<Long>) = values.sorted().let { (it[it.size / 2] + it[(it.size - 1) / 2]) / 2 }

/** The median of the lines' first numbers, and half their range. */
private fun spread(lines: List<List<Long>>): String {
    val values = lines.map { it[0] }
    return "%,d ±%d%%".format(
        Locale.ROOT,
        median(values),
        (50.0 * (values.max() - values.min()) / maxOf(1, median(values))).roundToInt(),
    )
}
