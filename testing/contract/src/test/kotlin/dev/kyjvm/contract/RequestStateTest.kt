package dev.kyjvm.contract

import dev.kyjvm.HttpStatusException
import dev.kyjvm.NetworkException
import dev.kyjvm.contract.plugin.World
import dev.kyjvm.contract.plugin.after
import dev.kyjvm.contract.plugin.simulated
import dev.kyjvm.contract.plugin.status
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.shouldNotBe
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.cancel
import kotlinx.coroutines.delay
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout
import java.io.IOException
import kotlin.time.Duration.Companion.seconds

private fun World.screen() = CoroutineScope(coroutineContext + Job())

class RequestStateTest :
    FunSpec({
        simulated("it starts at once, and keeps its data while it reloads and when it fails") {
            val heard = mutableListOf<Any>()
            reply(MockReply.text("a").after(1.seconds), status(404).after(1.seconds))
            val holder = requestState<String>(
                onSuccess = { heard += it },
                onError = { heard += "error" },
            ) { client {}.get<String>("x") }
            holder.state.value shouldBe RequestState(loading = true)
            delay(2.seconds)
            val reload = holder.refetch()
            holder.state.value shouldBe RequestState("a", loading = true)
            reload.await().run { data to (error is HttpStatusException) } shouldBe ("a" to true)
            heard shouldBe listOf("a", "error")
        }

        simulated("a slow old reply never publishes, even if it ignores its cancellation") {
            val heard = mutableListOf<Int>()
            val holder = requestStateOnDemand<Int, Int>(onSuccess = { heard += it }) {
                withContext(NonCancellable) {
                    delay(it.seconds)
                    it
                }
            }
            shouldThrow<IllegalStateException> { holder.refetch() }
            val old = holder.fetch(9)
            delay(1)
            holder.fetch(1).await() shouldBe RequestState(1)
            old.await().aborted shouldBe true
            holder.state.value shouldBe RequestState(1)
            heard shouldBe listOf(1)
        }

        simulated("an abort shows at once, and does not touch the refetch after it") {
            reply(MockReply.text("a").after(5.seconds))
            val holder = requestState(start = false) { client {}.get<String>("x") }
            holder.abort()
            holder.state.value shouldBe RequestState()
            holder.refetch()
            delay(1.seconds)
            holder.abort()
            holder.state.value shouldBe RequestState(aborted = true)
            val again = holder.refetch()
            delay(1.seconds)
            holder.state.value shouldBe RequestState(loading = true)
            again.await() shouldBe RequestState("a")
        }

        simulated("the scope's end aborts the request, and any later one") {
            reply(MockReply.text("a").after(5.seconds))
            val screen = screen()
            val holder = screen.requestState { client {}.get<String>("x") }
            delay(1.seconds)
            screen.cancel()
            delay(1)
            holder.state.value shouldBe RequestState(aborted = true)
            holder.refetch().await() shouldBe RequestState(aborted = true)
            requests.size shouldBe 1
        }

        simulated("a timeout inside the request is an error") {
            requestState(start = false) { withTimeout(1) { delay(2) } }.refetch().await().error shouldNotBe null
        }

        simulated("it follows its parameters, and a client holder's updates") {
            server = { MockReply.text("${it.url} ${it.headers["X"]}") }
            val (screen, clients) = screen() to ClientHolder(client { searchParam("a", 1) })
            val holder = screen.requestState(clients.clients) { it.get<String>("x") }
            clients.update { header("X", "1") }
            clients.update { baseUrl = "https://b.test/" }
            delay(1)
            holder.state.value.data shouldBe "https://b.test/x?a=1 1"
            clients.reset()
            delay(1)
            holder.state.value.data shouldBe "https://a.test/x?a=1 null"
            screen.cancel()
        }

        simulated("it holds a stream's items as they come, and keeps them if it breaks") {
            reply(MockReply.events("a", "b\nb", "c").withChunkDelay(1.seconds).thenFail(IOException()))
            val holder = streamState { client {}.events("POST", "x") }
            delay(2500)
            val early = holder.state.value
            delay(1.seconds)
            early.run { data?.map { it.data } to loading } shouldBe (listOf("a", "b\nb") to true)
            holder.state.value.run { data?.size to (error is NetworkException) } shouldBe (3 to true)
        }

        simulated("a query key becomes a call") {
            server = { MockReply.text(it.url.target()) }
            val query = client {}.queryFunction<String>()
            query(listOf("users", "a/b", mapOf("page" to 1, "none" to null))) shouldBe "/users/a%2Fb?page=1"
            for (
            key in listOf(listOf("users", null), listOf(".."), emptyList())
            ) {
                shouldThrow<IllegalArgumentException> { query(key) }
            }
        }
    })
