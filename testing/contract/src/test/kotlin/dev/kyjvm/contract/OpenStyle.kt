package dev.kyjvm.contract

import dev.kyjvm.KyClient
import dev.kyjvm.dsl.*
import dev.kyjvm.http.BodyReader
import dev.kyjvm.http.FormData
import dev.kyjvm.http.Response
import dev.kyjvm.interop.BlockingOpenResponse
import dev.kyjvm.interop.Ky
import dev.kyjvm.json.TypeRef
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.future.await
import kotlinx.coroutines.future.future
import kotlinx.coroutines.supervisorScope
import java.nio.file.Path
import java.util.stream.Stream
import dev.kyjvm.interop.OpenResponse as FutureOpenResponse

private val NUMBERS = object : TypeRef<List<Int>>() {}

/** An open response of any calling style. Its JSON is lists of numbers. */
class Opened(
    val response: Response,
    val mediaType: String,
    val text: suspend () -> String,
    val bytes: suspend () -> ByteArray,
    val json: suspend () -> List<Int>,
    val byType: suspend () -> List<Int>,
    val byReader: suspend (BodyReader<Int>) -> Int,
    val formData: suspend () -> FormData,
    val download: suspend (Path) -> Path,
    val chunks: () -> Flow<ByteArray>,
    val lines: () -> Flow<String>,
    val jsonLines: () -> Flow<List<Int>>,
    val jsonArray: (String) -> Flow<List<Int>>,
    val events: () -> Flow<String>,
    val typedEvents: () -> Flow<List<Int>>,
)

suspend fun <T> Style.open(client: KyClient, block: suspend (Opened) -> T): T = when (this) {
    Style.SUSPEND -> client.open("x") { block(opened(it)) }
    Style.FUTURE -> supervisorScope { Ky.of(client).get("x").open { future { block(opened(it)) } }.await() }
    else -> interruptibly { Ky.of(client).get("x").blocking().open() }.use { block(opened(it)) }
}

private fun opened(reply: OpenResponse) = Opened(
    reply.response,
    reply.mediaType,
    text = { reply.text() },
    bytes = { reply.bytes() },
    json = { reply.json() },
    byType = { reply.read() },
    byReader = { reply.read(it) },
    formData = { reply.formData() },
    download = { reply.download(it) },
    chunks = { reply.chunks() },
    lines = { reply.lines() },
    jsonLines = { reply.jsonLines() },
    jsonArray = { reply.jsonArray(listOf(it)) },
    events = { reply.events().map { it.data } },
    typedEvents = { reply.events<List<Int>>().map { it.data } },
)

private fun opened(reply: FutureOpenResponse) = Opened(
    reply.response(),
    reply.mediaType(),
    text = { reply.text().await() },
    bytes = { reply.bytes().await() },
    json = { reply.json(NUMBERS).await() },
    byType = { reply.read(NUMBERS).await() },
    byReader = { reply.read(it).await() },
    formData = { reply.formData().await() },
    download = { reply.download(it).await() },
    chunks = { byCallback(reply.chunks()) },
    lines = { byCallback(reply.lines()) },
    jsonLines = { byCallback(reply.jsonLines(NUMBERS)) },
    jsonArray = { byCallback(reply.jsonArray(NUMBERS, it)) },
    events = { byCallback(reply.events()).map { it.data } },
    typedEvents = { byCallback(reply.events(NUMBERS)).map { it.data } },
)

private fun opened(reply: BlockingOpenResponse) = Opened(
    reply.response(),
    reply.mediaType(),
    text = { interruptibly { reply.text() } },
    bytes = { interruptibly { reply.bytes() } },
    json = { interruptibly { reply.json(NUMBERS) } },
    byType = { interruptibly { reply.read(NUMBERS) } },
    byReader = { interruptibly { reply.read(it) } },
    formData = { interruptibly { reply.formData() } },
    download = { interruptibly { reply.download(it) } },
    chunks = { reply.chunks().unclosed() },
    lines = { reply.lines().unclosed() },
    jsonLines = { reply.jsonLines(NUMBERS).unclosed() },
    jsonArray = { reply.jsonArray(NUMBERS, it).unclosed() },
    events = { reply.events().unclosed().map { it.data } },
    typedEvents = { reply.events(NUMBERS).unclosed().map { it.data } },
)

/** Leaves the stream open, so that only the end of the scope can free the connection. */
private fun <T> Stream<T>.unclosed(): Flow<T> = flow {
    val items = iterator()
    while (interruptibly { items.hasNext() }) emit(items.next())
}
