package dev.kyjvm.contract

import dev.kyjvm.KyClient
import dev.kyjvm.dsl.*
import dev.kyjvm.interop.BlockingCall
import dev.kyjvm.interop.Call
import dev.kyjvm.interop.Ky
import dev.kyjvm.testing.Received
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.future.await
import kotlinx.coroutines.runInterruptible
import java.nio.file.Path
import java.util.concurrent.CompletableFuture
import java.util.concurrent.atomic.AtomicInteger

/** The three ways to call. Cancelling the coroutine cancels the future, or interrupts the blocking call. */
enum class Style {
    FUTURE,
    BLOCKING,
    SUSPEND,
    ;

    suspend fun <T> java(call: Call, future: Call.() -> CompletableFuture<T>, blocking: BlockingCall.() -> T): T =
        when (this) {
            FUTURE -> call.future().await()
            else -> runInterruptible(Dispatchers.IO) { runCatching { call.blocking().blocking() } }.getOrThrow()
        }

    suspend fun download(client: KyClient, url: String, target: Path) {
        when (this) {
            SUSPEND -> client.download(url, target).collect {}
            else -> java(Ky.of(client).get(url), { download(target) }, { download(target) }) shouldBe target
        }
    }

    suspend fun text(client: KyClient, url: String, method: String = "GET"): String = if (this ==
        SUSPEND
    ) {
        client.request<String>(method, url)
    } else {
        java(Ky.of(client).request(method, url), { text() }, { text() })
    }

    suspend fun json(client: KyClient, url: String): Any = if (this ==
        SUSPEND
    ) {
        client.get<Any>(url)
    } else {
        java(Ky.of(client).get(url), { json(Any::class.java) }, { json(Any::class.java) })
    }
}

/** Runs a scenario on each engine, with a client whose base URL is a server that follows the script. */
fun FunSpec.served(
    name: String,
    script: () -> (Received) -> Reply,
    limit: Limit? = null,
    scenario: suspend Wire.(KyClient, TestServer) -> Unit,
) = onEachEngine(name, limit = limit) { client ->
    TestServer.start(script()).use { server -> scenario(client.extend { baseUrl = server.origin() }, server) }
}

/** One reply for each request; the last repeats. */
fun FunSpec.served(
    name: String,
    vararg replies: Reply,
    limit: Limit? = null,
    scenario: suspend Wire.(KyClient, TestServer) -> Unit,
) = served(
    name,
    {
        val count = AtomicInteger()
        ({ replies[minOf(count.getAndIncrement(), replies.size - 1)] })
    },
    limit,
    scenario,
)

fun FunSpec.inEachStyle(name: String, vararg replies: Reply, scenario: suspend Style.(KyClient, TestServer) -> Unit) {
    for (style in Style.entries) served("$name ($style)", *replies) { client, server -> style.scenario(client, server) }
}
