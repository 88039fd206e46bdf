package dev.kyjvm.benchmarks.transfer

import dev.kyjvm.benchmarks.ClientJvm
import dev.kyjvm.benchmarks.Comparison
import dev.kyjvm.benchmarks.GIBIBYTE
import dev.kyjvm.benchmarks.Nginx
import dev.kyjvm.benchmarks.Plan
import dev.kyjvm.benchmarks.Quantity
import dev.kyjvm.benchmarks.Sample
import dev.kyjvm.benchmarks.inTurns
import dev.kyjvm.benchmarks.outputOf
import dev.kyjvm.benchmarks.reportingFailure
import dev.kyjvm.benchmarks.withEach
import java.io.File

private const val CURL = "curl"

internal val TRANSFER_WORKS = listOf("download http", "upload http", "download https", "upload https")

/** A download is read and dropped. An upload comes from a file, and the server drops it. */
private class Transfer(val url: String, val source: File? = null)

internal fun transfers(plan: Plan): List<Comparison> = Nginx().use { nginx ->
    Sink().use { sink ->
        val transfers = listOf(
            Transfer("${nginx.httpUrl}/large"),
            Transfer("http://127.0.0.1:${sink.port}/", nginx.largeFile),
            Transfer("${nginx.httpsUrl}/large"),
            Transfer("${nginx.httpsUrl}/upload/${sink.port}", nginx.largeFile),
        )
        compare(plan, TRANSFER_WORKS.zip(transfers), nginx.certificateFile)
    }
}

private fun compare(plan: Plan, works: List<Pair<String, Transfer>>, certificate: File): List<Comparison> {
    val movers = MOVERS.keys.filter { mover -> TRANSFER_WORKS.any { plan.wants(mover, it) } }
    return withEach(movers, { ClientJvm(TransferMain::class.java, it, listOf("$certificate")) }) { jvms ->
        works.mapNotNull { (work, transfer) ->
            val clients = (listOf(CURL) + movers).filter { plan.wants(it, work) }.ifEmpty { return@mapNotNull null }
            val turn = { client: String ->
                val seconds = if (client == CURL) curl(transfer, certificate) else jvms.getValue(client).move(transfer)
                Sample((GIBIBYTE shr 20) / seconds)
            }
            // The first transfer warms a JVM up.
            (clients - CURL).forEach { reportingFailure(it, work, turn) }
            inTurns(work, Quantity.THROUGHPUT, clients, plan.longRounds, turn)
        }
    }
}

private fun ClientJvm.move(transfer: Transfer): Double {
    val answer = if (transfer.source == null) ask(transfer.url) else ask(transfer.url, transfer.source)
    return answer[0]
}

/** Gives the seconds by curl's own clock, which leaves out its start. Its progress meter is on. */
private fun curl(transfer: Transfer, certificate: File): Double {
    val options = listOf("--disable", "--fail", "--noproxy", "*", "--cacert", "$certificate", "--output", "/dev/null")
    val upload = transfer.source?.let { listOf("--upload-file", "$it", "--header", "Expect:") }.orEmpty()
    val figures = listOf("--write-out", "%{size_download} %{size_upload} %{time_total}")
    val output = outputOf(listOf(CURL) + options + upload + figures + transfer.url, ProcessBuilder.Redirect.DISCARD)
    val (down, up, seconds) = output.split(' ')
    check(down.toLong() + up.toLong() == GIBIBYTE) { "The transfer is not whole" }
    return seconds.toDouble()
}
