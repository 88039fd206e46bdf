package dev.kyjvm.contract.plugin

import dev.kyjvm.KyClient
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.http.Request
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Deferred
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.test.TestScope
import kotlinx.coroutines.test.runTest
import java.io.IOException
import kotlin.time.Duration

/** A mock server and its clients, on virtual time. */
@OptIn(kotlinx.coroutines.ExperimentalCoroutinesApi::class)
class World(private val test: TestScope) : CoroutineScope by test {
    val now: Long get() = test.testScheduler.currentTime
    val times = mutableListOf<Long>()
    var server: (Request) -> MockReply = { MockReply.text("${times.size}") }
    val mock: MockEngine = MockEngine.create {
        times += now
        server(it)
    }
    val requests: List<Request> get() = mock.requests()

    fun client(options: OptionsScope.() -> Unit): KyClient = ky.create {
        baseUrl = "https://a.test/"
        engine = mock
        scheduler = test.asScheduler()
        clock = clockOf { now }
        retry(0)
        options()
    }

    /** One reply for each further request; the last repeats. */
    fun reply(vararg replies: MockReply) {
        val first = times.size
        server = { replies[minOf(times.size - first, replies.size) - 1] }
    }

    /** Starts the call, and keeps its failure for later. */
    fun <T> start(call: suspend () -> T): Deferred<Result<T>> = async { runCatching { call() } }

    suspend fun <T> together(count: Int, call: suspend (Int) -> T): List<T> =
        List(count) { async { call(it) } }.awaitAll()
}

fun FunSpec.simulated(name: String, scenario: suspend World.() -> Unit) = test(name) {
    runTest {
        World(this).run {
            scenario()
            mock.openExchanges() shouldBe 0
        }
    }
}

fun MockReply.after(delay: Duration): MockReply = withDelay(delay)

fun status(status: Int, vararg headers: Pair<String, String>): MockReply =
    headers.fold(MockReply.status(status)) { reply, (name, value) -> reply.withAddedHeader(name, value) }

val broken: MockReply = MockReply.failure(IOException("reset"))
