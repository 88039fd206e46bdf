package dev.kyjvm.contract.plugin

import dev.kyjvm.DecodeException
import dev.kyjvm.contract.noise
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import dev.kyjvm.http.Body
import dev.kyjvm.http.Request
import dev.kyjvm.plugin.observe.Curl
import dev.kyjvm.plugin.observe.Logging
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import java.io.File
import java.util.logging.Handler
import java.util.logging.LogRecord
import java.util.logging.Logger
import kotlin.time.Duration.Companion.seconds

class ObserveTest :
    FunSpec({
        simulated("a listener hears each event with its time, and its exception breaks no call") {
            val heard = mutableListOf<String>()
            val api = client {
                retry(1)
                listener {
                    onStart {
                        heard += "start"
                        error("ignored")
                    }
                    onAttempt { heard += "attempt ${it.response?.status} ${it.duration}" }
                    onRetry { heard += "retry ${it.delay}" }
                    onSuccess { heard += "success ${it.elapsed}" }
                    onError { heard += "error ${it.error.javaClass.simpleName} ${it.afterSuccess()}" }
                    onCancel { heard += "cancel ${it.elapsed}" }
                }
            }
            reply(broken, MockReply.text("no JSON").after(1.seconds))
            shouldThrow<DecodeException> { api.get("x").json<Int>() }
            shouldThrow<DecodeException> { api.get<Int>("x") }
            start { api.get("x") }.also { delay(500) }.cancelAndJoin()
            heard.joinToString() shouldBe
                "start, attempt null 0s, retry 300ms, attempt 200 1s, success 1.3s, error DecodeException true, " +
                "start, attempt 200 1s, error DecodeException false, start, cancel 500ms"
        }

        simulated("the log masks headers, fields and whatever a function hides, and keeps to its lines") {
            val lines = mutableListOf<String>()
            val log = Logger.getLogger("masked")
            log.addHandler(object : Handler() {
                override fun publish(record: LogRecord) {
                    lines += record.message
                }

                override fun flush() = Unit

                override fun close() = Unit
            })
            reply(
                MockReply.json(
                    "{\"a\":[{\"P\\u0049N\" : {\"x\":[\"},hunter2\"]},\n\"b\":\"token\"}]}",
                ).withHeader("Set-Cookie", "hunter2"),
            )
            val api = client {
                logging {
                    logger = log.name
                    detail =
                        Logging.Detail.BODIES
                    maskHeaders("X-Key")
                    maskFields("pin")
                    mask { it.replace("Ada", "A.") }
                }
                header("X-Key", "hunter2")
                bearerAuth { "hunter2" }
            }
            api.post("x?k=hunter2") { json(mapOf("password" to "hunter2", "name" to "Ada")) }
            api.post("x") { body(Body.form(mapOf("client_secret" to "hunter2", "a" to "b"))) }
            lines.joinToString() shouldNotContain "hunter2"
            lines[0] shouldBe "POST https://a.test/x?k=***: 200 in 0 ms"
            lines[2] shouldBe "> {\"password\":\"***\",\"name\":\"A.\"}"
            lines[4] shouldBe "< {\"a\":[{\"P\\u0049N\" :\"***\", \"b\":\"token\"}]}"
            lines[7] shouldBe "> client_secret=***&a=b"
        }

        test(
            "a curl command sends the same request, whatever its text",
        ).config(enabled = File("/usr/bin/curl").exists()) {
            TestServer.start(Reply.ok("")).use { server ->
                for (content in listOf("@'$(id)` é\\".toByteArray(), "-%s\n".toByteArray() + noise(300))) {
                    val request = Request.of(
                        "PUT",
                        server.url("/'a[1]?b={c}"),
                    ).withHeader(
                        "Authorization",
                        "it's \"$0\"",
                    ).withBody(Body.of(content)).withHeader("X-Name", "re\u00e7u '%s`")
                    ProcessBuilder("sh").apply { environment()["no_proxy"] = "*" }.start().run {
                        outputStream.use { it.write(Curl.withSecrets(request).toByteArray()) }
                        waitFor() shouldBe 0
                    }
                    server.received().last().run {
                        listOf(method(), target(), header("Authorization"), header("Content-Type")) shouldBe
                            listOf("PUT", "/'a[1]?b={c}", "it's \"$0\"", null)
                        header("X-Name") shouldBe "re\u00e7u '%s`"
                        body() shouldBe content
                    }
                    Curl.of(request) shouldContain "?b=***' -H 'Authorization: ***'"
                }
            }
        }
    })
