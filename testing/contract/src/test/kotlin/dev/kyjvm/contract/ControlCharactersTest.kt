package dev.kyjvm.contract

import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.dsl.get
import dev.kyjvm.testing.Reply
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe

private const val HOSTILE = "a\u001b[2J\u0007\u0085\u009bb"

private fun Throwable.allMessages() = generateSequence(this) { it.cause }.joinToString(" ") { it.message.orEmpty() }

class ControlCharactersTest :
    FunSpec({
        val replies = mapOf(
            "the status text" to "HTTP/1.1 400 $HOSTILE\r\nContent-Length: 0\r\n\r\n",
            "the status line" to "$HOSTILE\r\n\r\n",
            "the content type" to "HTTP/1.1 200 OK\r\nContent-Type: $HOSTILE\r\nContent-Length: 1\r\n\r\n{",
            "a header's name" to "HTTP/1.1 200 OK\r\n$HOSTILE: 1\r\nContent-Length: 1\r\n\r\n{",
            "the length" to "HTTP/1.1 200 OK\r\nContent-Length: $HOSTILE\r\n\r\n{",
            "a chunk's size" to "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n$HOSTILE\r\n",
            "the transfer coding" to "HTTP/1.1 200 OK\r\nTransfer-Encoding: $HOSTILE\r\n\r\n{",
            "the location" to "HTTP/1.1 302 Found\r\nLocation: x$HOSTILE://[\r\nContent-Length: 0\r\n\r\n",
            "markup" to
                "HTTP/1.1 200 OK\r\nContent-Type: text/html; charset=latin1\r\nContent-Length: 10\r\n\r\n<$HOSTILE",
            "a key" to "HTTP/1.1 200 OK\r\nContent-Length: 21\r\n\r\n{\"\\u001b\\u202e\":true}",
        )
        for ((place, reply) in replies) {
            served("no message has the control characters of $place", Reply.raw(reply)) { api, _ ->
                val error = shouldThrow<KyException> { api.get<Map<String, Int>>("x") { retry(0) } }
                val shown =
                    error.allMessages() + (error as? HttpStatusException)?.response()?.let { "$it ${it.headers()}" }
                withClue(shown) { shown.filter { it.isISOControl() || it == '\u202e' } shouldBe "" }
            }
        }
    })
