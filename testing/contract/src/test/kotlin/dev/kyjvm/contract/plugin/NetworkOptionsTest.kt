package dev.kyjvm.contract.plugin

import dev.kyjvm.Interceptor
import dev.kyjvm.KyException
import dev.kyjvm.Phase
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Addresses
import dev.kyjvm.engine.Dns
import dev.kyjvm.engine.MockReply
import dev.kyjvm.http.Response
import dev.kyjvm.interop.Ky
import dev.kyjvm.plugin.auth.Auth
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeUnique
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldNotContain

/** The stage answers the call itself, so nothing is sent. */
private fun fingerprintWith(options: OptionsScope.() -> Unit): String {
    var fingerprint = ""
    val noting = Interceptor { request, chain ->
        fingerprint = chain.credentialsFingerprint(request)
        Response.of(request, 200)
    }
    Ky.of(ky.create(options)).extend {
        it.interceptAttempt(Phase.CACHE, noting)
    }.get("http://localhost/").blocking().text()
    return fingerprint
}

/** What the plugins make of the options dns, addresses and showServerReason. */
class NetworkOptionsTest :
    FunSpec({
        test("fixed addresses and a filter have the same fingerprint in every process and release") {
            fingerprintWith {
                dns = Dns.fixed("localhost", "127.0.0.2", "::1")
                addresses = Addresses.publicOnly().withAllowed("127.0.0.0/8").withDenied("::1")
            } shouldBe "6d6d748a6087baede6b18ab52b3f8aee8f8db7305b998ee23005be7254735398"
        }

        test("each resolver and filter has a fingerprint of its own, and the defaults add nothing") {
            val (one, other) = Dns { emptyList() } to Dns { listOf() }
            val resolvers = listOf(Dns.system(), one, other).flatMap {
                listOf(it, it.withFixed("a.test", "127.0.0.1"), it.withFixed("a.test", "127.0.0.2"))
            }
            val filters = listOf(Addresses.any(), Addresses.none(), Addresses.any().withDenied("::1"))
            val fingerprints = resolvers.flatMap { resolver ->
                filters.map { filter ->
                    fingerprintWith {
                        dns = resolver
                        addresses = filter
                    }
                }
            }
            fingerprints.shouldBeUnique()
            fingerprints.first() shouldBe fingerprintWith {}
        }

        simulated("a token endpoint's reason is shown once, or not at all where reasons are off") {
            val refusal = MockReply.json("""{"error":"invalid_client","error_description":"ada is locked"}""")
            val api = client { auth(Auth.clientCredentials("https://id.test/token", "app", "hunter2")) }
            for (status in listOf(200, 400)) {
                reply(refusal.withStatus(status))
                val hidden = shouldThrow<KyException> { api.get("x") { showServerReason = false } }
                hidden.stackTraceToString() shouldNotContain "ada is locked"
                val shown = shouldThrow<KyException> { api.get("x") }
                "ada is locked".toRegex().findAll(shown.message.orEmpty()).count() shouldBe 1
            }
        }
    })
