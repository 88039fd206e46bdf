package dev.kyjvm.contract

import dev.kyjvm.CookieJar
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.dsl.*
import dev.kyjvm.interop.Ky
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.withTimeout
import java.util.concurrent.CountDownLatch
import java.util.concurrent.TimeUnit
import kotlin.time.Duration.Companion.seconds

/** Sets the cookies at /login, and answers every other request with its Cookie header. */
private fun serverSetting(vararg cookies: String) = TestServer.start { request ->
    if (request.target() == "/login") {
        cookies.fold(Reply.status(302).header("Location", "/me")) { reply, line -> reply.header("Set-Cookie", line) }
    } else {
        Reply.ok("${request.header("Cookie")}")
    }
}

class CookiesTest :
    FunSpec({
        onEachEngine("Secure cookies work over plain HTTP on this machine") { api ->
            serverSetting("sid=1; Secure; HttpOnly", "__Host-id=2; Secure; Path=/").use { server ->
                for (host in listOf("localhost", "127.0.0.1")) {
                    api.get<String>("http://$host:${server.port()}/login") { cookies = CookieJar.create() } shouldBe
                        "sid=1; __Host-id=2"
                }
            }
        }

        onEachEngine("a cookie without a name goes back as its value, and a name of the caller's wins") { api ->
            val browser = api.extend { cookies = CookieJar.create() }
            serverSetting("token", "empty=", "k=jar").use { server ->
                browser.get<String>(server.url("/login")) shouldBe "token; empty=; k=jar"
                browser.get<String>(server.url("/me")) { header("Cookie", "k=own") } shouldBe "k=own; token; empty="
            }
        }

        onEachEngine("a reply that was on its way when the jar was cleared sets no cookie") { api ->
            val jar = CookieJar.create()
            TestServer.start { request ->
                if (request.target() == "/overtaken") jar.clear()
                Reply.ok("").header("Set-Cookie", "sid=1")
            }.use { server ->
                val counts = listOf("/login", "/overtaken", "/login").map { path ->
                    api.get(server.url(path)) { cookies = jar }
                    jar.all().size
                }
                counts shouldBe listOf(1, 0, 1)
            }
        }

        for (style in Style.direct) {
            test("totalTimeout ends the wait for a listener, which still saves the change ($style)") {
                val mayEnd = CountDownLatch(1)
                val saved = CompletableDeferred<Int>()
                val jar = CookieJar.create()
                jar.onChange { all -> if (mayEnd.await(20, TimeUnit.SECONDS)) saved.complete(all.size) }
                serverSetting("sid=1").use { server ->
                    // The first call of a JVM could use up the timeout before its reply.
                    ky.get(server.url("/me"))
                    val api = ky.create {
                        cookies = jar
                        totalTimeout = 1.seconds
                    }
                    shouldThrow<RequestTimeoutException> { style.text(api, server.url("/login")) }
                }
                mayEnd.countDown()
                withTimeout(20.seconds) { saved.await() } shouldBe 1
            }
        }

        test("a listener can make a blocking call that changes the jar") {
            val jar = CookieJar.create()
            val api = ky.create {
                cookies = jar
                totalTimeout = 20.seconds
            }
            TestServer.start { Reply.ok("").header("Set-Cookie", "${it.target().drop(1)}=1") }.use { server ->
                jar.onChange { all -> if (all.size == 1) Ky.of(api).get(server.url("/b")).blocking().send() }
                api.get(server.url("/a"))
            }
            jar.all().map { it.name } shouldBe listOf("a", "b")
        }
    })
