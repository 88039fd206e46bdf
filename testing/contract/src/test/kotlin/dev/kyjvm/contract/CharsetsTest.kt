package dev.kyjvm.contract

import dev.kyjvm.DecodeException
import dev.kyjvm.HttpStatusException
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.interop.Ky
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.util.HexFormat

private fun answered(label: String, hex: String, status: Int = 200) = MockReply.status(status)
    .withHeader("Content-Type", "application/json; charset=$label")
    .withBody(HexFormat.of().parseHex(hex))
    .let { reply -> Ky.create { it.engine(MockEngine.of(reply)) }.get("https://a.test/") }

class CharsetsTest :
    FunSpec({
        test("each way of reading follows the declared charset") {
            fun call() = answered("big5", "5b22a3e1225d0a")
            call().blocking().text() shouldBe "[\"€\"]\n"
            call().blocking().json(List::class.java) shouldBe listOf("€")
            call().lines().stream().use { it.toList() } shouldBe listOf("[\"€\"]")
            call().jsonLines(List::class.java).stream().use { it.toList() } shouldBe listOf(listOf("€"))
        }

        test("each way of reading refuses text that it cannot decode, and the bytes stay readable") {
            val hex = "5b227e7b56507e7d225d0a"
            fun call() = answered("hz-gb-2312", hex)
            for (read in listOf<() -> Any>(
                { call().blocking().text() },
                { call().blocking().json(List::class.java) },
                { call().lines().stream().use { it.toList() } },
                { call().jsonLines(List::class.java).stream().use { it.toList() } },
            )) {
                shouldThrow<DecodeException>(read).message shouldContain "\"HZ-GB-2312\", which this runtime cannot"
            }
            HexFormat.of().formatHex(call().blocking().bytes()) shouldBe hex
        }

        test("an error's body that cannot be decoded leaves the error as it is") {
            val error = shouldThrow<HttpStatusException> { answered("klingon", "e961", 400).blocking().text() }
            error.body(String::class.java).isPresent shouldBe false
        }
    })
