package dev.kyjvm.dsl

import dev.kyjvm.KyClient
import dev.kyjvm.ServerEvent
import dev.kyjvm.http.Body
import dev.kyjvm.internal.bridge.Suspending
import kotlinx.coroutines.flow.Flow
import kotlin.reflect.KType
import kotlin.reflect.typeOf

/**
 * A cold flow of the body's bytes after decompression, in pieces of any size. Each collection sends a GET, and leaving
 * it early frees the connection. An error status is thrown before the first item. A broken connection is retried only
 * until an item has been delivered.
 */
public fun KyClient.chunks(url: String, options: OptionsScope.() -> Unit = {}): Flow<ByteArray> =
    chunks("GET", url, options)

/** A cold flow of the body's bytes, from a request with this [method] instead of GET. */
public fun KyClient.chunks(method: String, url: String, options: OptionsScope.() -> Unit = {}): Flow<ByteArray> =
    draft(method, url, options).chunks().asFlow()

/**
 * A cold flow of the body's lines, without their endings. A line ends at LF, CR or CRLF, and may have 16 MiB. The GET
 * is sent and retried as for [chunks].
 */
public fun KyClient.lines(url: String, options: OptionsScope.() -> Unit = {}): Flow<String> = lines("GET", url, options)

/** A cold flow of the body's lines, from a request with this [method] instead of GET. */
public fun KyClient.lines(method: String, url: String, options: OptionsScope.() -> Unit = {}): Flow<String> =
    draft(method, url, options).lines().asFlow()

/**
 * A cold flow of one JSON value for each line that is not blank. The GET is sent and retried as for [chunks].
 *
 * ```kotlin
 * api.jsonLines<Order>("orders").take(10).collect(::println)
 * ```
 *
 * A line that is malformed or does not fit [T] fails the flow, unless [OptionsScope.skipUndecodable] is set. A line
 * that reports an error of the server fails it with an [ErrorEventException][dev.kyjvm.ErrorEventException].
 */
public inline fun <reified T> KyClient.jsonLines(
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): Flow<T> = jsonLines<T>("GET", url, options)

/** A cold flow of one JSON value for each line, from a request with this [method] instead of GET. */
public inline fun <reified T> KyClient.jsonLines(
    method: String,
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): Flow<T> = jsonLinesAs(url, method, typeOf<T>(), options)

/**
 * A cold flow of the items of a JSON array, which holds only one in memory. The array is the whole body, or lies at the
 * [path]. Each step of that is a key, or an index such as `"0"`. The GET is sent, and items are bound, as for
 * [jsonLines].
 *
 * ```kotlin
 * // The body is {"data": {"orders": [...]}}
 * api.jsonArray<Order>("export", path = listOf("data", "orders")).collect(::println)
 * ```
 *
 * The whole document is checked. If it is malformed or ends early, or has no array at the path, the flow fails with a
 * [DecodeException][dev.kyjvm.DecodeException]. That can happen after the last item.
 */
public inline fun <reified T> KyClient.jsonArray(
    url: String,
    path: List<String> = emptyList(),
    noinline options: OptionsScope.() -> Unit = {},
): Flow<T> = jsonArray<T>("GET", url, path, options)

/** A cold flow of the items of a JSON array, from a request with this [method] instead of GET. */
public inline fun <reified T> KyClient.jsonArray(
    method: String,
    url: String,
    path: List<String> = emptyList(),
    noinline options: OptionsScope.() -> Unit = {},
): Flow<T> = jsonArrayAs(url, method, typeOf<T>(), path, options)

/**
 * A cold flow of server-sent events, with their data as text. Each collection sends a GET, which by default reconnects
 * when its stream ends or breaks. A reply that is not `text/event-stream` is a
 * [DecodeException][dev.kyjvm.DecodeException].
 */
public fun KyClient.events(url: String, options: OptionsScope.() -> Unit = {}): Flow<ServerEvent<String>> =
    events("GET", url, options)

/**
 * A cold flow of server-sent events as text, from a request with this [method]. By default, only a GET without a body
 * reconnects.
 */
public fun KyClient.events(
    method: String,
    url: String,
    options: OptionsScope.() -> Unit = {},
): Flow<ServerEvent<String>> = draft(method, url, options).events().asFlow()

/**
 * A cold flow of server-sent events from a GET, with each event's data bound from JSON to [T]. Events with blank data
 * are skipped, and an error event fails the flow with an [ErrorEventException][dev.kyjvm.ErrorEventException]. With
 * `String`, every event comes as text.
 */
@JvmName("typedEvents")
public inline fun <reified T> KyClient.events(
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): Flow<ServerEvent<T>> = events<T>("GET", url, options)

/**
 * A cold flow of server-sent events with data of type [T], from a request with this [method]. By default, only a GET
 * without a body reconnects.
 *
 * ```kotlin
 * api.events<Delta>("POST", "chat") { json(question); endMarker = "[DONE]" }.collect { print(it.data.text) }
 * ```
 */
@JvmName("typedEvents")
public inline fun <reified T> KyClient.events(
    method: String,
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): Flow<ServerEvent<T>> = eventsAs(url, method, typeOf<T>(), options)

/**
 * Makes a request body of this flow, which is collected on a worker thread as fast as the server reads. The body is
 * one-shot, so neither a retry nor a redirect can send it again. With a [length], a flow of more or fewer bytes fails
 * the call. Without one, the body is sent in chunks.
 */
public fun Flow<ByteArray>.asBody(length: Long? = null): Body {
    val source = Suspending.sourceOf(this)
    return if (length == null) Body.ofSource(source) else Body.ofSource(source, length)
}

@PublishedApi
@Suppress("UNCHECKED_CAST")
internal fun <T> KyClient.jsonLinesAs(
    url: String,
    method: String,
    type: KType,
    options: OptionsScope.() -> Unit,
): Flow<T> = draft(method, url, options).jsonLines(typeRef(type)).asFlow() as Flow<T>

@PublishedApi
@Suppress("UNCHECKED_CAST")
internal fun <T> KyClient.jsonArrayAs(
    url: String,
    method: String,
    type: KType,
    path: List<String>,
    options: OptionsScope.() -> Unit,
): Flow<T> = draft(method, url, options).jsonArray(typeRef(type), path).asFlow() as Flow<T>

@PublishedApi
@Suppress("UNCHECKED_CAST")
internal fun <T> KyClient.eventsAs(
    url: String,
    method: String,
    type: KType,
    options: OptionsScope.() -> Unit,
): Flow<ServerEvent<T>> = draft(method, url, options).events(typeRef(type)).asFlow() as Flow<ServerEvent<T>>
