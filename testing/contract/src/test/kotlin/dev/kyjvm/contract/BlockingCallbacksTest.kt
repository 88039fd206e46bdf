package dev.kyjvm.contract

import dev.kyjvm.dsl.get
import dev.kyjvm.interop.Ky
import dev.kyjvm.testing.Reply
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.future.await
import kotlinx.coroutines.withContext
import java.time.Duration
import java.util.concurrent.CompletableFuture
import java.util.concurrent.Phaser
import kotlin.concurrent.thread

class BlockingCallbacksTest :
    FunSpec({
        served("callbacks that block stall no other call", Reply.ok("ok")) { api, _ ->
            val all = Phaser(100)
            val calls = List(100) { Ky.of(api).get("x") { it.noTimeout() }.text() }
            // A future that is done already would run its callback on this thread.
            val blocked = calls.map { call ->
                CompletableFuture<Int>().also { done ->
                    thread { call.thenRun { done.complete(all.arriveAndAwaitAdvance()) } }
                }
            }
            blocked.map { it.await() }.toSet() shouldBe setOf(1)
        }

        served("a callback can wait for another call", Reply.ok("ok").after(Duration.ofMillis(20))) { client, _ ->
            val api = Ky.of(client)
            api.get("x").text()
                .thenApply { it + api.get("x").text().join() + api.get("x").blocking().text() }
                .await() shouldBe "okokok"
        }

        served("a coroutine without a dispatcher can block after a call", Reply.ok("ok").after(Duration.ofMillis(20))) {
                api,
                _,
            ->
            withContext(Dispatchers.Unconfined) {
                api.get<String>("x") + Ky.of(api).get("x").blocking().text()
            } shouldBe "okok"
        }
    })
