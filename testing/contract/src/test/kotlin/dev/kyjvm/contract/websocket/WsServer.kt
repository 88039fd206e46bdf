package dev.kyjvm.contract.websocket

import dev.kyjvm.contract.Service
import dev.kyjvm.contract.issued
import io.kotest.assertions.nondeterministic.eventually
import io.kotest.matchers.shouldBe
import kotlinx.serialization.json.Json
import java.io.File
import java.net.URI
import java.util.concurrent.atomic.AtomicInteger
import kotlin.time.Duration.Companion.seconds

private val NODE_FOLDER = File("../node").canonicalFile

/** A server on the npm package ws. websocket-server.mjs says what each path does. */
class WsServer : Service("$NODE_FOLDER/node_modules/ws") {
    private val lastId = AtomicInteger()

    override fun command(port: Int): List<String> {
        val certificate = issued(TLS_ADDRESS)
        val pem = file("site.pem", certificate.certificatePem() + certificate.privateKeyPkcs8Pem())
        return listOf("node", "$NODE_FOLDER/websocket-server.mjs", "$port", pem)
    }

    fun at(path: String, query: String = "") = Endpoint("/$path?id=${lastId.incrementAndGet()}&$query")

    /** A path with a log of its own. */
    inner class Endpoint(val target: String) {
        val url get() = "ws://127.0.0.1:$port$target"
        val secureUrl get() = "wss://$TLS_ADDRESS:$port$target"

        fun log(): List<String> = Json.decodeFromString(ask("log"))

        suspend fun shouldLog(vararg lines: String) = eventually(20.seconds) { log() shouldBe lines.toList() }

        /** How many messages a flood has written. */
        fun sent(): Int = ask("sent").toInt()

        fun resume() = ask("resume")

        private fun ask(what: String) = URI("http://127.0.0.1:$port/$what?${URI(url).rawQuery}").toURL().readText()
    }

    private companion object {
        const val TLS_ADDRESS = "127.0.0.2"
    }
}
