package dev.kyjvm.benchmarks.report

import dev.kyjvm.benchmarks.STARTUP
import dev.kyjvm.benchmarks.load.HTTP2_WORKS
import dev.kyjvm.benchmarks.load.VIRTUAL_WORK
import dev.kyjvm.benchmarks.load.http1Works
import dev.kyjvm.benchmarks.transfer.TRANSFER_WORKS

/** At each work, [ours] should be [ratio] times as fast as the best of [peers]. Without a ratio it is only shown. */
internal class Aim(
    val ours: String,
    val works: List<String>,
    val peers: List<String>,
    val ratio: Double?,
    val boundsP99: Boolean = false,
    val inHeadline: Boolean = true,
) {
    fun needs(client: String, work: String) = work in works && (client == ours || client in peers)
}

private val AT_32 = http1Works(32)
private val FASTEST_PEERS =
    listOf("Apache HttpClient", "Vert.x", "Vert.x, one loop", "Reactor Netty", "AsyncHttpClient")
private val HTTP2_PEERS = listOf("Vert.x", "Reactor Netty", "OkHttp, callbacks", "JDK, futures")

private fun lesser(ours: String, peer: String, ratio: Double) =
    Aim(ours, AT_32, listOf(peer), ratio, inHeadline = false)

/** The command `headline` measures only what these need. */
internal val AIMS = listOf(
    Aim("ky on Netty, futures", AT_32 + http1Works(512), FASTEST_PEERS, 1.1, boundsP99 = true),
    Aim("ky on Netty, suspend", AT_32 + http1Works(512), FASTEST_PEERS, 1.1, boundsP99 = true),
    Aim("ky on Netty, blocking", AT_32, listOf("Apache HttpClient"), 0.9),
    Aim("ky on Netty, blocking", listOf(VIRTUAL_WORK), listOf("Apache HttpClient", "JDK, blocking"), null),
    Aim("ky on Netty, futures", HTTP2_WORKS, HTTP2_PEERS, 1.0),
    Aim("ky on Netty, futures", HTTP2_WORKS, listOf("h2load"), null),
    Aim("ky on OkHttp, futures", HTTP2_WORKS, listOf("OkHttp, callbacks"), null),
    Aim("ky on Netty", TRANSFER_WORKS, listOf("curl"), 0.9),
    Aim("ky on OkHttp, blocking", AT_32, listOf("Retrofit, blocking"), 1.0),
    Aim("ky on OkHttp, suspend", AT_32, listOf("Retrofit, suspend"), 1.0),
    Aim("ky on CIO", listOf(STARTUP), listOf("Retrofit"), 1.0),
    Aim("ky on Netty", listOf(STARTUP), listOf("Retrofit"), 1.0),
    lesser("ky on OkHttp, blocking", "OkHttp, blocking", 0.9),
    lesser("ky on OkHttp, futures", "OkHttp, callbacks", 0.9),
    lesser("ky on OkHttp, suspend", "OkHttp, callbacks", 0.9),
    lesser("ky on OkHttp, suspend", "Ktor on OkHttp", 2.5),
    lesser("ky on JDK, blocking", "JDK, blocking", 0.9),
    lesser("ky on JDK, futures", "JDK, futures", 0.9),
    lesser("ky on CIO, suspend", "Ktor on CIO", 0.95),
)
