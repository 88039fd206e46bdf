package dev.kyjvm.contract

import dev.kyjvm.KyClient
import dev.kyjvm.ServerEvent
import dev.kyjvm.api.ArrayItems
import dev.kyjvm.api.Get
import dev.kyjvm.api.Paged
import dev.kyjvm.api.PathPrefix
import dev.kyjvm.api.Post
import dev.kyjvm.dsl.*
import dev.kyjvm.dsl.api
import dev.kyjvm.interop.Call
import dev.kyjvm.interop.Items
import dev.kyjvm.interop.Ky
import dev.kyjvm.interop.Publishers
import dev.kyjvm.json.TypeRef
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.future.await
import kotlinx.coroutines.runInterruptible
import java.util.concurrent.CompletableFuture

/** The ways to read a stream, each seen as a flow that asks for one item at a time. */
enum class StreamStyle {
    CALLBACK,
    STREAM,
    PUBLISHER,
    FLOW,
    INTERFACE,
    ;

    fun chunks(client: KyClient) = read(client, client.chunks("x"), Streams::chunks) { chunks() }

    fun lines(client: KyClient) = read(client, client.lines("x"), Streams::lines) { lines() }

    fun jsonLines(client: KyClient) =
        read(client, client.jsonLines<List<Int>>("x"), Streams::jsonLines) { jsonLines(NUMBERS) }

    fun jsonArray(client: KyClient) =
        read(client, client.jsonArray<List<Int>>("x"), Streams::jsonArray) { jsonArray(NUMBERS) }

    fun nestedArray(client: KyClient): Flow<String> {
        val kotlin = client.jsonArray<String>("POST", "x", listOf("data", "1", "names"))
        return read(client, kotlin, Streams::nestedArray, "POST") {
            jsonArray(String::class.java, "data", "1", "names")
        }
    }

    fun events(client: KyClient, method: String = "GET"): Flow<ServerEvent<String>> {
        val declared = mapOf("GET" to Streams::events, "POST" to Streams::eventsByPost).getValue(method)
        return read(client, client.events(method, "x"), declared, method) { events() }
    }

    fun typedEvents(client: KyClient) =
        read(client, client.events<List<Int>>("POST", "x"), Streams::typedEvents, "POST") { events(NUMBERS) }

    fun pages(client: KyClient) =
        read(client, client.paginate<String>("x"), Streams::pages) { paginate(String::class.java) }

    private fun <T : Any> read(
        client: KyClient,
        kotlin: Flow<T>,
        declared: Streams.() -> Flow<T>,
        method: String = "GET",
        java: Call.() -> Items<T>,
    ): Flow<T> {
        val items = Ky.of(client).request(method, "x").java()
        return when (this) {
            CALLBACK -> byCallback(items)
            STREAM -> byStream(items)
            PUBLISHER -> byPublisher(items)
            FLOW -> kotlin
            INTERFACE -> client.api<Streams>().declared()
        }
    }

    private companion object {
        val NUMBERS = object : TypeRef<List<Int>>() {}
    }
}

@PathPrefix("x")
private interface Streams {
    @Get fun chunks(): Flow<ByteArray>

    @Get fun lines(): Flow<String>

    @Get fun jsonLines(): Flow<List<Int>>

    @Get @ArrayItems
    fun jsonArray(): Flow<List<Int>>

    @Post
    @ArrayItems("data", "1", "names")
    fun nestedArray(): Flow<String>

    @Get fun events(): Flow<ServerEvent<String>>

    @Post fun eventsByPost(): Flow<ServerEvent<String>>

    @Post fun typedEvents(): Flow<ServerEvent<List<Int>>>

    @Get @Paged
    fun pages(): Flow<String>
}

fun <T : Any> byCallback(items: Items<T>) = flow {
    val offers = Channel<Pair<T, CompletableFuture<Unit>>>(1)
    val run = items.forEachAsync { item -> CompletableFuture<Unit>().also { offers.trySend(item to it) } }
    run.whenComplete { _, _ -> offers.close() }
    try {
        for ((item, taken) in offers) taken.complete(emit(item))
        run.await()
    } finally {
        run.cancel(false)
    }
}

private fun <T : Any> byStream(items: Items<T>) = flow {
    items.stream().use { stream ->
        val iterator = stream.iterator()
        while (runInterruptible(Dispatchers.IO) {
                runCatching { iterator.hasNext() }
            }.getOrThrow()
        ) {
            emit(iterator.next())
        }
    }
}

private fun <T : Any> byPublisher(items: Items<T>) = flow {
    val signals = Channel<Result<T>>(Channel.UNLIMITED)
    lateinit var active: java.util.concurrent.Flow.Subscription
    Publishers.of(items).subscribe(
        object : java.util.concurrent.Flow.Subscriber<T> {
            override fun onSubscribe(subscription: java.util.concurrent.Flow.Subscription) {
                active = subscription
                subscription.request(1)
            }

            override fun onNext(item: T) = signals.trySend(Result.success(item)).getOrThrow()

            override fun onError(failure: Throwable) = signals.trySend(Result.failure(failure)).getOrThrow()

            override fun onComplete() = check(signals.close())
        },
    )
    try {
        for (signal in signals) {
            emit(signal.getOrThrow())
            active.request(1)
        }
    } finally {
        active.cancel()
    }
}

fun FunSpec.inEachStreamStyle(
    name: String,
    vararg replies: Reply,
    limit: Limit? = null,
    scenario: suspend StreamStyle.(KyClient, TestServer) -> Unit,
) {
    for (style in StreamStyle.entries) {
        served("$name ($style)", *replies, limit = limit) { client, server ->
            style.scenario(client, server)
        }
    }
}

/** The items that came before the failure, and the failure. */
suspend inline fun <reified E : Throwable> Flow<*>.failsAfter(vararg items: Any?): E {
    val seen = mutableListOf<Any?>()
    return shouldThrow<E> { collect { seen += it } }.also { seen shouldBe items.toList() }
}
