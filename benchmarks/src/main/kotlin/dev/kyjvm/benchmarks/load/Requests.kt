package dev.kyjvm.benchmarks.load

import dev.kyjvm.benchmarks.Comparison
import dev.kyjvm.benchmarks.OPEN_FILE_LIMIT
import dev.kyjvm.benchmarks.Plan
import dev.kyjvm.benchmarks.Quantity
import dev.kyjvm.benchmarks.THIS_JDK
import dev.kyjvm.benchmarks.clients.CONTENDERS
import dev.kyjvm.benchmarks.inTurns
import dev.kyjvm.benchmarks.jdkWithVirtualThreads
import dev.kyjvm.benchmarks.reportingFailure
import dev.kyjvm.benchmarks.withEach
import java.io.File

private const val VIRTUAL_THREADS = 10_000
private const val SPARE_FILES = 1000

/** The lead-in of a turn is enough to open this many connections. */
private const val FEW_CALLERS = 32

internal fun http1Works(atOnce: Int) = listOf("http", "https").flatMap { listOf("GET $it $atOnce", "POST $it $atOnce") }

internal val HTTP2_WORKS = listOf("GET h2 100", "POST h2 100")
internal const val VIRTUAL_WORK = "GET http $VIRTUAL_THREADS virtual"

internal fun requests(plan: Plan): List<Comparison> {
    // 512 comes last: the idle connections that it leaves slow every search of a pool.
    val works = listOf(1, 32, 512).flatMap(::http1Works)
    return compare(plan, CONTENDERS.keys + "wrk", works, plan.warmMillis, plan.rounds)
}

internal fun http2(plan: Plan): List<Comparison> {
    val able = Regex("ky on (Netty|OkHttp|JDK), (futures|suspend)|Vert.x|Reactor Netty|OkHttp, callbacks|JDK, futures")
    val clients = CONTENDERS.keys.filter(able::matches) + "h2load"
    return compare(plan, clients, HTTP2_WORKS, plan.warmMillis * 2 / 3, plan.rounds)
}

internal fun virtualThreads(plan: Plan): List<Comparison> {
    val clients = CONTENDERS.keys.filter(Regex("Apache HttpClient|(ky on (Netty|OkHttp)|JDK), blocking")::matches)
    val jdk = jdkWithVirtualThreads()
    val missing = when {
        jdk == null -> "a JDK 21 or later, in /usr/lib/jvm or named by BENCHMARK_JDK"
        OPEN_FILE_LIMIT < VIRTUAL_THREADS + SPARE_FILES -> "ulimit -n of ${VIRTUAL_THREADS + SPARE_FILES} or more"
        else -> return compare(plan, clients, listOf(VIRTUAL_WORK), plan.warmMillis * 2 / 3, plan.longRounds, jdk)
    }
    println("Virtual threads are left out. They need $missing.\n")
    return emptyList()
}

/** Starts and warms a JVM for each client, and then lets them take turns at one work after another. */
private fun compare(
    plan: Plan,
    clients: Collection<String>,
    workNames: List<String>,
    warmMillis: Long,
    rounds: Int,
    jdk: File = THIS_JDK,
): List<Comparison> {
    val works = workNames.map(::Work)
    fun worksOf(client: String) = works.filter { plan.wants(client, it.name) }
    fun start(client: String) = NATIVE_DRIVERS[client]?.invoke() ?: JvmDriver(client, works.last(), jdk)

    return withEach(clients.filter { worksOf(it).isNotEmpty() }, ::start) { drivers ->
        for ((client, driver) in drivers) {
            System.err.println("Warming $client")
            reportingFailure(client, "warming up") { driver.warm(worksOf(client), warmMillis) }
        }
        val opened = mutableSetOf<Pair<String, String>>()
        works.mapNotNull { work ->
            val taking = drivers.keys.filter { plan.wants(it, work.name) }.ifEmpty { return@mapNotNull null }
            for (client in taking) {
                if (work.atOnce > FEW_CALLERS && opened.add(client to work.protocol)) {
                    reportingFailure(client, "opening connections") { drivers.getValue(it).openConnections(work) }
                }
            }
            inTurns(work.name, Quantity.REQUESTS, taking, rounds) {
                drivers.getValue(it).measure(work, plan.sliceMillis * slicesInTurn(work))
            }
        }
    }
}

/** More callers wait longer for a reply, and a turn must span many replies of each. */
private fun slicesInTurn(work: Work) = when {
    work.virtual -> 4
    work.atOnce > 100 -> 2
    else -> 1
}
