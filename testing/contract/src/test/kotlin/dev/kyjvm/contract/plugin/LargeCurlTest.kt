package dev.kyjvm.contract.plugin

import dev.kyjvm.http.Body
import dev.kyjvm.http.Request
import dev.kyjvm.plugin.observe.Curl
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempfile
import io.kotest.matchers.shouldBe
import java.io.File
import java.util.Arrays
import kotlin.random.Random

class LargeCurlTest :
    FunSpec({
        val bodies = mapOf(
            "text of 4 MB" to "{\"it's\":\"$(id) é -%s \\n\"}".repeat(160_000).toByteArray(),
            "binary data of 5 MB" to Random(1).nextBytes(5_000_000),
            "the most quotes that one argument takes" to "'".repeat(30_000).toByteArray(),
            "one quote more" to "'".repeat(30_001).toByteArray(),
        )
        for (shell in listOf("sh", "bash")) {
            for ((what, content) in bodies) {
                test("a curl command sends $what from $shell").config(enabled = File("/usr/bin/curl").exists()) {
                    TestServer.start(Reply.ok("")).use { server ->
                        val request = Request.of("PUT", server.url("/")).withBody(Body.of(content))
                        val script = tempfile().apply { writeText(Curl.withSecrets(request)) }
                        val run = ProcessBuilder(shell, script.path).apply { environment()["no_proxy"] = "*" }
                        run.start().waitFor() shouldBe 0
                        val received = server.received().single()
                        Arrays.mismatch(received.body(), content) shouldBe -1
                        received.header("Expect") shouldBe null
                    }
                }
            }
        }
    })
