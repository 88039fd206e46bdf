package dev.kyjvm.contract

import dev.kyjvm.AddressRefusedException
import dev.kyjvm.NetworkException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Addresses
import dev.kyjvm.engine.Dns
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.http.NetworkPhase
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import java.io.IOException
import java.net.ConnectException
import java.net.UnknownHostException
import kotlin.jvm.optionals.getOrNull

private fun filtered(server: MockEngine) = ky.create {
    engine = server
    addresses = Addresses.publicOnly()
    retry(0)
}

/** What a user's test of `dns`, `addresses` and phases sees on a MockEngine, which opens no socket. */
class MockConnectionsTest :
    FunSpec({
        test("the filter judges an address, localhost and what the test's resolver gives") {
            val server = MockEngine.of(MockReply.text("ok"))
            val api = filtered(server).extend { dns = Dns.fixed("inner.test", "127.0.0.2") }
            for (host in listOf("127.0.0.1", "localhost", "app.localhost.", "inner.test")) {
                shouldThrow<AddressRefusedException> { api.get("http://$host/") }
            }
            server.requests().shouldBeEmpty()
            server.openExchanges() shouldBe 0
        }

        test("a name that only the JVM could resolve passes, but its redirect is judged") {
            val server = MockEngine.of(
                MockReply.text("ok"),
                MockReply.status(302).withHeader("Location", "//localhost/"),
            )
            filtered(server).get<String>("http://users.test/") shouldBe "ok"
            shouldThrow<AddressRefusedException> { filtered(server).get("http://users.test/") }
            server.requests().map { it.url().host() } shouldBe listOf("users.test", "users.test")
        }

        test("a resolver's failure ends the call in the look-up") {
            val api = filtered(MockEngine.of(MockReply.text("ok"))).extend {
                dns =
                    Dns { throw UnknownHostException(it) }
            }
            shouldThrow<NetworkException> { api.get("http://users.test/") }.phase().get() shouldBe NetworkPhase.DNS
        }

        test("a scripted failure has the phase that its type shows") {
            listOf(UnknownHostException("a"), ConnectException("b"), IOException("c")).map { failure ->
                val api = filtered(MockEngine.of(MockReply.failure(failure)))
                shouldThrow<NetworkException> { api.post("http://users.test/") }.phase().getOrNull()
            } shouldBe listOf(NetworkPhase.DNS, NetworkPhase.CONNECT, null)
        }
    })
