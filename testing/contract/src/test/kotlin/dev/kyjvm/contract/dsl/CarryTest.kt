package dev.kyjvm.contract.dsl

import dev.kyjvm.contract.served
import dev.kyjvm.dsl.*
import dev.kyjvm.plugin.auth.Auth
import dev.kyjvm.testing.Reply
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.asContextElement
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.withContext

class CarryTest :
    FunSpec({
        val user = ThreadLocal<String?>()

        served("a carried thread-local reaches suspend hooks, Java suppliers and a flow's body", Reply.ok("a")) {
                client,
                server,
            ->
            val api = client.extend {
                carry(user)
                use(Auth.bearer(user::get))
                beforeRequest { request ->
                    withContext(Dispatchers.IO) { delay(1) }
                    request.withHeader("Hook", user.get().toString())
                }
            }
            withContext(user.asContextElement("ann")) {
                api.post<String>("") { body(flow { emit(user.get().toString().toByteArray()) }.asBody()) }
                api.lines("").toList()
            }
            api.get<String>("")
            server.received().map { listOf(it.header("Authorization"), it.header("Hook"), it.text()) } shouldBe listOf(
                listOf("Bearer ann", "ann", "ann"),
                listOf("Bearer ann", "ann", ""),
                listOf(null, "null", ""),
            )
        }

        served("a hook's own context element wins over what is carried", Reply.ok("")) { client, server ->
            withContext(user.asContextElement("ann")) {
                client.get("") {
                    carry(user)
                    beforeRequest { request ->
                        withContext(user.asContextElement("bo")) {
                            delay(1)
                            request.withHeader("Hook", user.get().toString())
                        }
                    }
                }
                user.get() shouldBe "ann"
            }
            server.received().single().header("Hook") shouldBe "bo"
        }
    })
