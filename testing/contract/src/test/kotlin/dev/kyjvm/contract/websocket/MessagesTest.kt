package dev.kyjvm.contract.websocket

import dev.kyjvm.DecodeException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.ResponseSizeException
import dev.kyjvm.ValidationException
import dev.kyjvm.WebSocketMessage
import dev.kyjvm.contract.Limit
import dev.kyjvm.contract.Quirk
import dev.kyjvm.contract.noise
import dev.kyjvm.contract.onEachEngine
import dev.kyjvm.dsl.*
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.withTimeoutOrNull
import kotlinx.serialization.Serializable
import java.nio.ByteBuffer
import java.util.HexFormat
import java.util.concurrent.atomic.AtomicInteger
import kotlin.random.Random
import kotlin.time.Duration.Companion.milliseconds

@Serializable
private data class Tick(val price: Int)

private const val NORMAL_CLOSE = "880203e8"

/** Waits until the count has stopped growing, and returns it. */
private suspend fun settled(count: () -> Int): Int {
    var last = -1
    while (count() != last || last == 0) {
        last = count()
        delay(300)
    }
    return last
}

private fun frame(isLast: Boolean, opcode: Int, payload: ByteArray): String {
    val length = if (payload.size < 126) "%02x".format(payload.size) else "7e%04x".format(payload.size)
    return "%02x".format(opcode + if (isLast) 0x80 else 0) + length + HexFormat.of().formatHex(payload)
}

/** The message in frames that are cut anywhere, with pings and pongs between them. */
private fun Random.framesOf(message: WebSocketMessage): String = buildString {
    val bytes = message.bytes()
    val cuts = listOf(0) + List(nextInt(4)) { nextInt(bytes.size + 1) }.sorted() + bytes.size
    cuts.zipWithNext().forEachIndexed { index, (from, to) ->
        if (nextInt(4) == 0) append(frame(true, nextInt(9, 11), nextBytes(nextInt(4))))
        append(
            frame(
                index == cuts.size - 2,
                if (index >
                    0
                ) {
                    0
                } else if (message.isText) {
                    1
                } else {
                    2
                },
                bytes.copyOfRange(from, to),
            ),
        )
    }
}

private fun Random.message(): WebSocketMessage = if (nextBoolean()) {
    WebSocketMessage.of(
        List(nextInt(80)) {
            listOf("a", "é", "€", "😀", "\u0000", "\uFEFF").random(this)
        }.joinToString(""),
    )
} else {
    WebSocketMessage.of(nextBytes(nextInt(200)))
}

class MessagesTest :
    FunSpec({
        val ws = autoClose(WsServer())
        val rounds = Integer.getInteger("fuzz.rounds", 10)

        onEachEngine("text and binary messages of every size come back as they left", ws.available) { api ->
            api.webSocket(ws.at("echo").url) {
                for (size in listOf(0, 1, 125, 126, 32_767, 32_768, 65_535, 65_536, 3_000_000)) {
                    for (message in listOf(
                        WebSocketMessage.of(noise(size)),
                        WebSocketMessage.of("😀".repeat(size / 4) + "x".repeat(size % 4)),
                    )) {
                        if (message.isText) send(message.text()) else send(message.bytes())
                        withClue("$size bytes") { (receive() == message) shouldBe true }
                    }
                }
                shouldThrow<IllegalArgumentException> { send("\uD83D") }.message shouldContain "surrogate"
            }
        }

        onEachEngine("messages are joined from frames that are cut anywhere", ws.available) { api ->
            repeat(rounds) { seed ->
                val random = Random(seed)
                val messages = List(12) { random.message() }
                val hex = messages.joinToString("") { random.framesOf(it) } + NORMAL_CLOSE
                withClue("seed $seed") {
                    api.webSocket(ws.at("raw", "hex=$hex").url) { messages().toList() } shouldBe
                        messages
                }
            }
        }

        onEachEngine("damaged frames give messages or an error of the call, and never a hang", ws.available) { api ->
            repeat(rounds) { seed ->
                val random = Random(seed)
                val bytes = HexFormat.of().parseHex(List(3) { random.framesOf(random.message()) }.joinToString(""))
                bytes[random.nextInt(minOf(bytes.size, 6))] = random.nextInt().toByte()
                val hex = HexFormat.of().formatHex(bytes.copyOf(random.nextInt(bytes.size + 1)))
                withClue("seed $seed") {
                    shouldThrow<KyException> { api.webSocket(ws.at("raw", "hex=$hex&end").url) { messages().toList() } }
                }
            }
        }

        onEachEngine("what the protocol forbids fails the session, after the messages before it", ws.available) { api ->
            val faults = mapOf(
                "text that is not UTF-8" to "8102c328",
                "a reserved bit" to "c10161",
                "a masked frame" to "81810000000061",
                "an unknown opcode" to "8300",
                "a continuation of nothing" to "800161",
                "a message inside a message" to "010161810162",
                "a close inside a message" to "010161",
                "a close code that does not exist" to "88020001",
            )
            for ((fault, hex) in faults) {
                withClue(fault) {
                    api.webSocket(ws.at("raw", "hex=81026f6b$hex$NORMAL_CLOSE").url) {
                        receive().text() shouldBe "ok"
                        shouldThrow<NetworkException> { messages().collect { error("got $it") } }
                    }
                }
            }
        }

        onEachEngine("JSON is typed, and a message that does not fit fails only its reader", ws.available) { api ->
            api.webSocket(ws.at("echo").url) {
                sendJson(Tick(1))
                listOf("""{"price":"high"}""", "{", """{"price":4}""").forEach { send(it) }
                jsonMessages<Tick>().first() shouldBe Tick(1)
                shouldThrow<ValidationException> { receiveJson<Tick>() }.message shouldContain "in message 2"
                shouldThrow<DecodeException> { jsonMessages<Tick>().first() }
                receiveJson<Tick>() shouldBe Tick(4)
            }
            val skipped = mutableListOf<String>()
            api.webSocket(ws.at("echo").url, { skipUndecodable { text, _ -> skipped += text } }) {
                listOf("heartbeat", """{"price":2}""").forEach { send(it) }
                receiveJson<Tick>() shouldBe Tick(2)
            }
            skipped shouldBe listOf("heartbeat")
        }

        onEachEngine("a message over the limit fails the session, and the server is told", ws.available) { api ->
            val echo = ws.at("echo")
            api.webSocket(echo.url, { maxMessageSize = 1000 }) {
                send(ByteArray(1000))
                receive().bytes().size shouldBe 1000
                send(ByteArray(1001))
                shouldThrow<ResponseSizeException> { receive() }.message shouldContain "maxMessageSize"
            }
            when {
                has(Quirk.DROPS_A_WEBSOCKET_AT_A_LARGE_MESSAGE) -> echo.shouldLog("closed 1006")
                has(Quirk.CLOSES_WITH_1008_FOR_A_BAD_MESSAGE) -> echo.shouldLog("closed 1008")
                else -> echo.shouldLog("closed 1009")
            }
        }

        onEachEngine("the limit holds before a message has ended", ws.available) { api ->
            val part = "61".repeat(100)
            for (hex in listOf("827f000000007fffff00$part$part", "0264${part}0064$part")) {
                shouldThrow<ResponseSizeException> {
                    api.webSocket(ws.at("raw", "hex=$hex").url, { maxMessageSize = 150 }) { receive() }
                }
            }
        }

        onEachEngine("a message of more than 16 MiB is sent", ws.available, Limit.LARGE_WEBSOCKET_MESSAGE) { api ->
            api.webSocket(ws.at("echo").url, { maxMessageSize = 17_000_000 }) {
                send(ByteArray(17_000_000))
                receive().bytes().size shouldBe 17_000_000
            }
        }

        onEachEngine(
            "a slow reader holds the server back, is not taken for a dead server, and loses nothing",
            ws.available,
        ) { api ->
            val flood = ws.at("flood", "count=1000&size=65536")
            api.webSocket(flood.url, { pingInterval = 1000.milliseconds }) {
                settled(flood::sent) shouldBeLessThan 500
                delay(2200)
                messages().map { ByteBuffer.wrap(it.bytes()).int }.toList() shouldBe (0 until 1000).toList()
            }
        }

        onEachEngine("a slow server holds the sender back, and loses nothing", ws.available) { api ->
            val stalled = ws.at("stalled")
            val sent = AtomicInteger()
            api.webSocket(stalled.url) {
                coroutineScope {
                    launch {
                        while (sent.get() <
                            300
                        ) {
                            send(ByteBuffer.allocate(65_536).putInt(sent.getAndIncrement()).array())
                        }
                    }
                    settled(sent::get) shouldBeLessThan 280
                    stalled.resume()
                }
            }
            stalled.shouldLog(*Array(300) { "$it" }, "closed 1000")
        }

        onEachEngine("a collector that is cancelled takes no message with it", ws.available) { api ->
            val numbers = mutableListOf<Int>()
            api.webSocket(ws.at("flood", "count=3000&size=4").url) {
                do {
                    val ended =
                        withTimeoutOrNull(1) { messages().collect { numbers += ByteBuffer.wrap(it.bytes()).int } }
                } while (ended == null)
            }
            numbers shouldBe (0 until 3000).toList()
        }

        onEachEngine("senders side by side keep their own order", ws.available) { api ->
            val received = api.webSocket(ws.at("echo").url) {
                coroutineScope {
                    repeat(4) { sender -> launch { repeat(200) { send("$sender $it") } } }
                    messages().take(800).map { it.text().split(" ") }.toList()
                }
            }
            received.groupBy({ it[0] }, { it[1].toInt() }).values.toSet() shouldBe setOf((0 until 200).toList())
        }
    })
