package dev.kyjvm.contract.websocket

import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.RetryPolicy
import dev.kyjvm.WebSocketClosedException
import dev.kyjvm.contract.Wire
import dev.kyjvm.contract.onEachEngine
import dev.kyjvm.dsl.*
import dev.kyjvm.plugin.auth.Auth
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeUnique
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.delay
import java.util.concurrent.atomic.AtomicInteger

class ReconnectTest :
    FunSpec({
        val ws = autoClose(WsServer())

        onEachEngine(
            "a lost connection is replaced with a fresh token, and the handler's messages go first",
            ws.available,
        ) { api ->
            val server = ws.at("obey", "token=t")
            val tokens = AtomicInteger(1)
            val auth = Auth.bearer { "t${tokens.get()}" }.refreshWith { "t${tokens.incrementAndGet()}" }
            val loss = CompletableDeferred<KyException>()
            val resubscribe: suspend WebSocketScope.(KyException) -> Unit = {
                loss.complete(it)
                delay(200)
                send("subscribe")
            }
            api.webSocket(server.url, { use(auth) }, resubscribe) {
                send("drop")
                loss.await().shouldBeInstanceOf<NetworkException>()
                send("waited")
                listOf(receive().text(), receive().text()) shouldBe listOf("subscribe", "waited")
            }
            server.shouldLog("1: drop", "closed 1006", "2: subscribe", "2: waited", "closed 1000")
        }

        onEachEngine("no message is sent twice, and those after the handler all arrive", ws.available) { api ->
            val server = ws.at("obey")
            val told = CompletableDeferred<Unit>()
            val afterTold = mutableListOf<String>()
            api.webSocket(server.url, onReconnect = { told.complete(Unit) }) {
                send("drop")
                var number = 0
                while (afterTold.size < 50) {
                    val isAfter = told.isCompleted
                    val message = "m${number++}"
                    runCatching { send(message) }.onFailure { it.shouldBeInstanceOf<NetworkException>() }
                    if (isAfter) afterTold += message
                }
            }
            val arrived = server.log().filter { ": m" in it }.map { it.substringAfter(": ") }
            arrived.shouldBeUnique()
            arrived.takeLast(50) shouldBe afterTold
        }

        test(
            "a restart is survived, an objection is not, and shouldRetry can say otherwise",
        ).config(enabled = ws.available) {
            Wire.NETTY.withClient { api ->
                suspend fun after(code: Int, options: OptionsScope.() -> Unit = {}) =
                    api.webSocket(ws.at("obey").url, options, onReconnect = { send("back") }) {
                        send("close $code")
                        receive().text()
                    }
                after(1012) shouldBe "back"
                shouldThrow<WebSocketClosedException> { after(1000) }.code() shouldBe 1000
                shouldThrow<WebSocketClosedException> { after(4401) }.code() shouldBe 4401
                after(4401) { retry { shouldRetry { RetryPolicy.Decision.RETRY } } } shouldBe "back"
            }
        }

        test("the handler reads its own answers, through any reference to the session").config(enabled = ws.available) {
            Wire.NETTY.withClient { api ->
                lateinit var outer: WebSocketScope
                val logIn: suspend WebSocketScope.(KyException) -> Unit = {
                    outer.send("login")
                    delay(100)
                    send("after ${outer.receive()}")
                }
                api.webSocket(ws.at("obey").url, onReconnect = logIn) {
                    outer = this
                    send("drop")
                    receive().text() shouldBe "after login"
                }
            }
        }

        test("it gives up after maxReconnects, or when the handler fails").config(enabled = ws.available) {
            Wire.NETTY.withClient { api ->
                shouldThrow<HttpStatusException> {
                    api.webSocket(ws.at("obey", "most=1").url, { maxReconnects = 1 }, onReconnect = { }) {
                        send("drop")
                        receive()
                    }
                }.status() shouldBe 503
                shouldThrow<ArithmeticException> {
                    api.webSocket(ws.at("obey").url, onReconnect = { throw ArithmeticException() }) {
                        send("drop")
                        receive()
                    }
                }
            }
        }

        test("a close between two connections opens no other, and reports the loss").config(enabled = ws.available) {
            Wire.NETTY.withClient { api ->
                val server = ws.at("obey")
                shouldThrow<NetworkException> { api.webSocket(server.url, onReconnect = { }) { send("drop") } }
                server.shouldLog("1: drop", "closed 1006")
            }
        }
    })
