package dev.kyjvm.contract

import dev.kyjvm.CookieJar
import dev.kyjvm.dsl.*
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe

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
    })
