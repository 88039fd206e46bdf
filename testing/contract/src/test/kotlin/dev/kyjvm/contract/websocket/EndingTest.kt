package dev.kyjvm.contract.websocket

import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.WebSocketClose
import dev.kyjvm.WebSocketClosedException
import dev.kyjvm.contract.onEachEngine
import dev.kyjvm.dsl.*
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlin.time.Duration.Companion.milliseconds

private class Mapped(cause: KyException) : RuntimeException(cause)

class EndingTest :
    FunSpec({
        val ws = autoClose(WsServer())

        onEachEngine("a close has its code and reason, and comes after the messages", ws.available) { api ->
            val server = ws.at("obey")
            api.webSocket(server.url) {
                shouldThrow<IllegalArgumentException> { close(1006) }
                shouldThrow<IllegalArgumentException> { close(1000, "é".repeat(62)) }
                send("last")
                close(4001, "adiós").code() shouldBe 4001
                messages().toList().map { it.text() } shouldBe listOf("last")
                shouldThrow<WebSocketClosedException> { send("late") }
            }
            server.shouldLog("1: last", "closed 4001 adiós")
        }

        onEachEngine("the server's normal close ends the messages, and is answered", ws.available) { api ->
            for ((command, close) in mapOf(
                "close 1000 done" to WebSocketClose.of(1000, "done"),
                "close" to WebSocketClose.of(1005, ""),
            )) {
                val server = ws.at("obey")
                api.webSocket(server.url) {
                    send(command)
                    messages().toList() shouldBe emptyList()
                    closed() shouldBe close
                    shouldThrow<WebSocketClosedException> { receive() }.code() shouldBe close.code()
                }
                server.shouldLog("1: $command", "closed 1000")
            }
        }

        onEachEngine("another code is an error, which passes the hooks once", ws.available) { api ->
            val heard = mutableListOf<String>()
            val client = api.extend {
                beforeError { error -> error.also { heard += "error" } }
                onFinally { heard += "finally" }
                mapErrors(::Mapped)
                header("Authorization", "Bearer s3cret")
            }
            val mapped = shouldThrow<Mapped> {
                client.webSocket(ws.at("obey").url) {
                    send("close 4403 token s3cret")
                    receive()
                }
            }
            val error = mapped.cause as WebSocketClosedException
            WebSocketClose.of(error.code(), error.reason()) shouldBe WebSocketClose.of(4403, "token s3cret")
            error.message shouldNotContain "s3cret"
            heard shouldBe listOf("error", "finally")
        }

        onEachEngine("a lost connection is an error, also for a block that only sends", ws.available) { api ->
            api.webSocket(ws.at("obey").url) {
                send("drop")
                shouldThrow<NetworkException> { receive() }
                shouldThrow<NetworkException> { send("more") }
            }
            shouldThrow<NetworkException> { api.webSocket(ws.at("obey").url) { send("drop") } }
        }

        onEachEngine("a close without an answer is an error only if a message can be lost", ws.available) { api ->
            val client = api.extend { timeout = 1000.milliseconds }
            client.webSocket(ws.at("stalled").url) { close().code() } shouldBe 1006
            shouldThrow<NetworkException> { client.webSocket(ws.at("stalled").url) { send("unread") } }
                .message shouldContain "did not answer the close"
        }

        onEachEngine("the server's ping is answered", ws.available) { api ->
            api.webSocket(ws.at("obey").url) {
                send("ping 42")
                receive().text() shouldBe "pong 42"
            }
        }

        onEachEngine("pings keep a silent server, and find a dead one", ws.available) { api ->
            api.webSocket(ws.at("obey").url, { pingInterval = 700.milliseconds }) {
                delay(1800)
                send("alive")
                receive().text() shouldBe "alive"
                send("stall")
                shouldThrow<NetworkException> { receive() }.message shouldContain "pingInterval"
            }
        }

        onEachEngine("a block that fails or is cancelled says that it is going away", ws.available) { api ->
            val failing = ws.at("echo")
            shouldThrow<ArithmeticException> { api.webSocket(failing.url) { throw ArithmeticException() } }
            failing.shouldLog("closed 1001")

            val cancelled = ws.at("echo")
            val opened = CompletableDeferred<Unit>()
            coroutineScope {
                val job = launch {
                    api.webSocket(cancelled.url) {
                        opened.complete(Unit)
                        receive()
                    }
                }
                opened.await()
                job.cancelAndJoin()
            }
            cancelled.shouldLog("closed 1001")
        }

        onEachEngine(
            "a block can leave a flood, and a reader is told what the close has left out",
            ws.available,
        ) { api ->
            api.webSocket(ws.at("flood", "count=-1&size=65536").url) { receive().bytes().size } shouldBe 65_536
            val flood = ws.at("flood", "count=-1&size=65536")
            api.webSocket(flood.url) {
                while (flood.sent() < 30) delay(20)
                close()
                shouldThrow<KyException> { messages().collect { } }.message shouldContain "found no room"
            }
        }

        onEachEngine("closing the engine ends its WebSockets", ws.available) { api ->
            val server = ws.at("echo")
            api.webSocket(server.url) {
                checkNotNull(api.options().engine()).close()
                shouldThrow<NetworkException> { receive() }
            }
            server.shouldLog("closed 1006")
        }
    })
