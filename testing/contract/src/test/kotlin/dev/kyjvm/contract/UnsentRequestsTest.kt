package dev.kyjvm.contract

import dev.kyjvm.NetworkException
import dev.kyjvm.dsl.*
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import java.net.InetAddress
import java.net.ServerSocket

class UnsentRequestsTest :
    FunSpec({
        onEachEngine("a POST to a port that refuses is retried on request") { api ->
            val port = ServerSocket(0, 1, InetAddress.getLoopbackAddress()).use { it.localPort }
            val url = "http://127.0.0.1:$port/"
            shouldThrow<NetworkException> { api.post(url) { json("order") } }.attempts shouldBe 1
            shouldThrow<NetworkException> {
                api.post(url) {
                    json("order")
                    retry { retryUnsent = true }
                }
            }.attempts shouldBe 3
        }

        onEachEngine("a POST that the server has read is not retried") { api ->
            TestServer.start(Reply.raw("")).use { server ->
                shouldThrow<NetworkException> { api.post(server.url("/")) { retry { retryUnsent = true } } }
                server.received().size shouldBe 1
            }
        }
    })
