package dev.kyjvm.dsl

import dev.kyjvm.KyClient
import dev.kyjvm.ServerEvent
import dev.kyjvm.http.BodyReader
import dev.kyjvm.http.FormData
import dev.kyjvm.http.Response
import dev.kyjvm.internal.bridge.BodyReads
import dev.kyjvm.internal.bridge.OpenCall
import kotlinx.coroutines.flow.Flow
import java.nio.file.Path
import kotlin.reflect.KType
import kotlin.reflect.typeOf

/**
 * Sends a GET, and lets the [block] choose a read once the status and headers have arrived. When the block ends, the
 * connection is freed, and a read that still runs is cancelled. So collect a flow inside the block.
 *
 * An error status throws without running the block. The block runs at most once, and from then on the request is never
 * sent again.
 */
public suspend fun <T> KyClient.open(
    url: String,
    options: OptionsScope.() -> Unit = {},
    block: suspend (OpenResponse) -> T,
): T = open("GET", url, options, block)

/**
 * Sends a request with this [method], and lets the [block] choose a read once the status and headers have arrived.
 *
 * ```kotlin
 * api.open("POST", "chat", { json(question) }) { reply ->
 *     when {
 *         reply.response.status == 202 -> println("accepted")
 *         reply.mediaType == "text/event-stream" -> reply.events<Delta>().collect { print(it.data.text) }
 *         else -> print(reply.json<Delta>().text)
 *     }
 * }
 * ```
 */
public suspend fun <T> KyClient.open(
    method: String,
    url: String,
    options: OptionsScope.() -> Unit = {},
    block: suspend (OpenResponse) -> T,
): T = draft(method, url, options).open { block(OpenResponse(it)) }.await()

/**
 * A response whose status and headers have arrived, and whose body waits for its read. [open] hands it to a block. Any
 * coroutine may use it.
 *
 * One read can be started, once; a flow starts when it is collected. A second read, or one after the block has ended,
 * throws an `IllegalStateException`. The call ends with its read, and cancelling the read cancels the call. A read
 * fails as it does in a call of its own, except that a broken body is never retried.
 */
public class OpenResponse internal constructor(private val call: OpenCall) {
    /** The response, for its status and headers. Take its body with one of the reads here. */
    public val response: Response get() = call.response

    /** The Content-Type in lower case and without parameters, such as `text/html`. Empty if there is none. */
    public val mediaType: String get() = call.mediaType

    /** Reads the body as text, by its byte order mark, else by the declared charset, else as UTF-8. */
    public suspend fun text(): String = call.value(BodyReads.text()).await()

    /** Reads the body's bytes after decompression. */
    public suspend fun bytes(): ByteArray = call.value(BodyReads.bytes()).await()

    /** Binds the JSON body to [T]. An empty body gives null if [T] is nullable. */
    public suspend inline fun <reified T> json(): T = jsonAs(typeOf<T>()) as T

    /** Reads the body as a [T] in the way that [get] does, and so also by the client's formats. */
    public suspend inline fun <reified T> read(): T = readAs(typeOf<T>()) as T

    /** Reads the body in a format of your own. */
    public suspend fun <T> read(reader: BodyReader<T>): T = call.value(BodyReads.read(reader)).await()

    /** Reads a URL-encoded or multipart body. */
    public suspend fun formData(): FormData = call.value(BodyReads.formData()).await()

    /** Writes the body to the [target], which is replaced only when the body is whole. It never resumes. */
    public suspend fun download(target: Path): Path = call.value(BodyReads.download(target)).await()

    /** The body's bytes after decompression, in pieces of any size. */
    public fun chunks(): Flow<ByteArray> = call.items(BodyReads.chunks()).asFlow()

    /** The body's lines, without their endings. */
    public fun lines(): Flow<String> = call.items(BodyReads.lines()).asFlow()

    /** One JSON value for each line that is not blank. */
    public inline fun <reified T> jsonLines(): Flow<T> = jsonLinesAs(typeOf<T>())

    /** The items of the JSON array that is the whole body, or lies at the [path]. */
    public inline fun <reified T> jsonArray(path: List<String> = emptyList()): Flow<T> = jsonArrayAs(typeOf<T>(), path)

    /** Server-sent events, with their data as text. The stream never reconnects. */
    public fun events(): Flow<ServerEvent<String>> = events<String>()

    /** Server-sent events, with each event's data bound from JSON to [T]. The stream never reconnects. */
    @JvmName("typedEvents")
    public inline fun <reified T> events(): Flow<ServerEvent<T>> = eventsAs(typeOf<T>())

    @PublishedApi
    internal suspend fun jsonAs(type: KType): Any? = call.value(BodyReads.json(typeRef(type))).await()

    @PublishedApi
    internal suspend fun readAs(type: KType): Any? = call.value(BodyReads.value(typeRef(type))).await()

    @PublishedApi
    @Suppress("UNCHECKED_CAST")
    internal fun <T> jsonLinesAs(type: KType): Flow<T> =
        call.items(BodyReads.jsonLines(typeRef(type))).asFlow() as Flow<T>

    @PublishedApi
    @Suppress("UNCHECKED_CAST")
    internal fun <T> jsonArrayAs(type: KType, path: List<String>): Flow<T> =
        call.items(BodyReads.jsonArray(typeRef(type), path)).asFlow() as Flow<T>

    @PublishedApi
    @Suppress("UNCHECKED_CAST")
    internal fun <T> eventsAs(type: KType): Flow<ServerEvent<T>> =
        call.items(BodyReads.events(typeRef(type))).asFlow() as Flow<ServerEvent<T>>
}
