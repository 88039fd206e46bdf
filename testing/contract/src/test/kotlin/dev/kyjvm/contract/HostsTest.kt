package dev.kyjvm.contract

import dev.kyjvm.dsl.extend
import dev.kyjvm.dsl.lines
import dev.kyjvm.dsl.post
import dev.kyjvm.engine.Tls
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking
import java.net.InetAddress
import java.net.ServerSocket
import java.nio.channels.SocketChannel

/** Nothing listens on 127.0.0.2, where a connection is refused. */
private fun hostsFor(address: String) = "127.0.0.2 pair.test\n$address ${Nginx.NAMES.joinToString(" ")}\n"

/** Runs in a JVM of its own, since a JVM chooses its source of names once. Prints the outcome of each call. */
object CallsByName {
    @JvmStatic
    fun main(args: Array<String>) = runBlocking {
        val (wire, authority) = args
        Wire.valueOf(wire).withClient { client ->
            val api = client.extend { tls = Tls.system().withTrustedPem(authority) }
            for (url in args.drop(2)) {
                val outcome = runCatching { api.post<String>(url) + " " + api.lines("POST", url).toList().single() }
                println(outcome.getOrElse { it.message })
            }
        }
    }
}

/** A part of the message, for a host that the engine cannot reach. */
private fun Wire.failureAt(scheme: String, host: String): String? = when {
    host == "pair.test" && has(Quirk.TRIES_ONLY_THE_FIRST_ADDRESS) -> "refused"

    "_" in host && has(Quirk.REFUSES_AN_UNDERSCORE_IN_A_HOST) -> "cannot reach a host whose name java.net.URI refuses"

    host.endsWith(".") && scheme == "https" && has(Quirk.REFUSES_A_CLOSING_DOT_OVER_TLS) ->
        "cannot use TLS with a host that ends in a dot"

    else -> null
}

class HostsTest :
    FunSpec({
        val nginx = autoClose(Nginx())

        fun Wire.callByName(hosts: String, urls: List<String>) = runWithHeap(
            "128m",
            CallsByName::class.java,
            *(listOf(name, authority.certificatePem()) + urls).toTypedArray(),
            flags = listOf("-Djdk.net.hosts.file=${tempdir().resolve("hosts").apply { writeText(hosts) }}"),
        ).lines()

        for ((scheme, site) in mapOf("http" to null, "https" to Nginx.Site.TLS_1_2)) {
            onEachEngine("a second address, an underscore and a closing dot work ($scheme)", nginx.available) {
                val urls = Nginx.NAMES.map { "$scheme://$it:${nginx.port}/names" }
                val outcomes = callByName(hostsFor(nginx.address(site)), urls)
                for ((index, host) in Nginx.NAMES.withIndex()) {
                    val names = "<$host:${nginx.port}><${if (site == null) "" else host.removeSuffix(".")}>"
                    outcomes[index] shouldContain (failureAt(scheme, host) ?: "$names $names")
                }
            }
        }

        for (wire in listOf(Wire.CIO_ALONE, Wire.NETTY)) {
            test("an address that stays silent is left for the next [$wire]") {
                TestServer.start(Reply.ok("ok")).use { server ->
                    // Once its queue is full, a listener that accepts nothing lets connections hang.
                    ServerSocket(server.port(), 1, InetAddress.getByName("127.0.0.2")).use { full ->
                        val waiting = List(4) { SocketChannel.open().apply { configureBlocking(false) } }
                        waiting.forEach { it.connect(full.localSocketAddress) }
                        val url = "http://pair.test:${server.port()}/"
                        wire.callByName(hostsFor("127.0.0.1"), listOf(url))[0] shouldBe "ok ok"
                        waiting.forEach { it.close() }
                    }
                }
            }
        }
    })
