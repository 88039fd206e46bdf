package dev.kyjvm.contract

import dev.kyjvm.KyClient
import dev.kyjvm.api.FullUrl
import dev.kyjvm.api.Get
import dev.kyjvm.dsl.*
import dev.kyjvm.dsl.api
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

/**
 * The three ways to call, directly and through an interface. Cancelling the coroutine cancels the future, or interrupts
 * the blocking call.
 */
enum class Style {
    FUTURE,
    BLOCKING,
    SUSPEND,
    INTERFACE_FUTURE,
    INTERFACE_BLOCKING,
    INTERFACE_SUSPEND,
    ;

    suspend fun <T> java(call: Call, future: Call.() -> CompletableFuture<T>, blocking: BlockingCall.() -> T): T =
        when (this) {
            FUTURE -> call.future().await()
            else -> interruptibly { call.blocking().blocking() }
        }

    suspend fun download(client: KyClient, url: String, target: Path) {
        when (this) {
            SUSPEND -> client.download(url, target).collect {}
            else -> java(Ky.of(client).get(url), { download(target) }, { download(target) }) shouldBe target
        }
    }

    suspend fun text(client: KyClient, url: String, method: String = "GET"): String {
        require(this in direct || method == "GET")
        return when (this) {
            FUTURE, BLOCKING -> java(Ky.of(client).request(method, url), { text() }, { text() })
            SUSPEND -> client.request<String>(method, url)
            INTERFACE_FUTURE -> client.javaApi().laterText(url).await()
            INTERFACE_BLOCKING -> interruptibly { client.javaApi().text(url) }
            INTERFACE_SUSPEND -> client.api<AnyUrl>().awaitText(url)
        }
    }

    suspend fun json(client: KyClient, url: String): Any = when (this) {
        FUTURE, BLOCKING -> java(Ky.of(client).get(url), { json(Any::class.java) }, { json(Any::class.java) })
        SUSPEND -> client.get<Any>(url)
        INTERFACE_FUTURE -> client.javaApi().laterJson(url).await()
        INTERFACE_BLOCKING -> interruptibly { client.javaApi().json(url) }
        INTERFACE_SUSPEND -> client.api<AnyUrl>().awaitJson(url)
    }

    companion object {
        val direct = listOf(FUTURE, BLOCKING, SUSPEND)
    }
}

private interface AnyUrl {
    @Get fun text(@FullUrl url: String): String

    @Get fun json(@FullUrl url: String): Any

    @Get fun laterText(@FullUrl url: String): CompletableFuture<String>

    @Get fun laterJson(@FullUrl url: String): CompletableFuture<Any>

    @Get suspend fun awaitText(@FullUrl url: String): String

    @Get suspend fun awaitJson(@FullUrl url: String): Any
}

private fun KyClient.javaApi() = Ky.of(this).api(AnyUrl::class.java)

suspend fun <T> interruptibly(call: () -> T): T = runInterruptible(Dispatchers.IO) { runCatching(call) }.getOrThrow()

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
    for (style in Style.direct) served("$name ($style)", *replies) { client, server -> style.scenario(client, server) }
}

fun FunSpec.directlyAndByInterface(
    name: String,
    vararg replies: Reply,
    scenario: suspend Style.(KyClient, TestServer) -> Unit,
) {
    for (style in Style.entries) served("$name ($style)", *replies) { client, server -> style.scenario(client, server) }
}
