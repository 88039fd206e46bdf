package dev.kyjvm.contract

import dev.kyjvm.CancelSignal
import dev.kyjvm.KyException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Scheduler
import dev.kyjvm.testing.Reply
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import java.util.concurrent.CancellationException
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.atomic.AtomicInteger

class CancellationTest :
    FunSpec({
        val stalls = mapOf(
            "request" to Reply.stall(),
            "body" to Reply.raw("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nx").thenStall(),
        )
        for ((stage, reply) in stalls) {
            directlyAndByInterface("cancelling the $stage closes the socket, past beforeError", reply) {
                    client,
                    server,
                ->
                val ending = CompletableDeferred<Throwable?>()
                val errors = CopyOnWriteArrayList<KyException>()
                val timers = AtomicInteger()
                val reached = CompletableDeferred<Unit>()
                val watched = client.extend {
                    beforeError { it.also(errors::add) }
                    onFinally { ending.complete(it) }
                    // The second timer of a call is that of its body.
                    scheduler = Scheduler { _, _ ->
                        if (timers.incrementAndGet() == 2 || stage == "request") reached.complete(Unit)
                        Scheduler.Ticket {}
                    }
                }
                withContext(Dispatchers.IO) {
                    val call = launch { text(watched, "x") }
                    server.awaitRequests(1)
                    reached.await()
                    call.cancelAndJoin()
                }
                server.awaitClientClose()
                ending.await().shouldBeInstanceOf<CancellationException>()
                errors.shouldBeEmpty()
            }
        }

        val busy = Reply.status(503).header("Retry-After", "30")
        directlyAndByInterface("a cancelled retry wait sends nothing more", busy) { client, server ->
            val waiting = CompletableDeferred<Runnable>()
            val ended = CompletableDeferred<Unit>()
            val watched = client.extend {
                onFinally { ended.complete(Unit) }
                scheduler = Scheduler { wait, task ->
                    if (wait.seconds == 30L) waiting.complete(task)
                    Scheduler.Ticket {}
                }
            }
            withContext(Dispatchers.IO) {
                val call = launch { text(watched, "x") }
                val endOfWait = waiting.await()
                call.cancelAndJoin()
                ended.await()
                endOfWait.run()
            }
            server.received() shouldHaveSize 1
        }

        directlyAndByInterface("one signal cancels many calls, and later ones unsent", Reply.stall()) {
                client,
                server,
            ->
            val signal = CancelSignal.create()
            val shared = client.extend { cancelSignal = signal }
            withContext(Dispatchers.IO) {
                val calls = List(3) { async { shouldThrow<CancellationException> { text(shared, "x") } } }
                server.awaitRequests(3)
                signal.cancel()
                calls.forEach { it.await() }
            }
            server.awaitClientClose()
            shouldThrow<CancellationException> { text(shared, "x") }
            server.received().size shouldBe 3
        }
    })
