package dev.kyjvm.contract

import dev.kyjvm.KyClient
import dev.kyjvm.dsl.*
import dev.kyjvm.interop.BlockingCall
import dev.kyjvm.interop.Call
import dev.kyjvm.interop.Ky
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.core.spec.style.FunSpec
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.future.await
import kotlinx.coroutines.runInterruptible
import java.util.concurrent.CompletableFuture

/** The three ways to call. Cancelling the coroutine cancels the future, or interrupts the blocking call. */
enum class Style {
    FUTURE,
    BLOCKING,
    SUSPEND,
    ;

    suspend fun <T> java(call: Call, future: Call.() -> CompletableFuture<T>, blocking: BlockingCall.() -> T): T =
        if (this ==
            FUTURE
        ) {
            call.future().await()
        } else {
            runInterruptible(Dispatchers.IO) { runCatching { call.blocking().blocking() } }.getOrThrow()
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

/** Runs one scenario in each style, with a client whose base URL is a server that gives these replies. */
fun FunSpec.inEachStyle(name: String, vararg replies: Reply, scenario: suspend Style.(KyClient, TestServer) -> Unit) {
    for (style in Style.entries) {
        test("$name ($style)") {
            TestServer.start(*replies).use { server ->
                ky.create { baseUrl = server.origin() }.use { style.scenario(it, server) }
            }
        }
    }
}
