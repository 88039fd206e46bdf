package dev.kyjvm.dsl

import dev.kyjvm.KyClient
import dev.kyjvm.ServerEvent
import dev.kyjvm.http.Body
import dev.kyjvm.internal.bridge.Suspending
import kotlinx.coroutines.flow.Flow
import kotlin.reflect.KType
import kotlin.reflect.typeOf

// Each flow is cold: collecting it makes the call, and leaving the collection frees the connection.

/** The decoded body as it arrives. */
public fun KyClient.chunks(url: String, options: OptionsScope.() -> Unit = {}): Flow<ByteArray> =
    chunks("GET", url, options)

public fun KyClient.chunks(method: String, url: String, options: OptionsScope.() -> Unit = {}): Flow<ByteArray> =
    draft(method, url, options).chunks().asFlow()

/** The body's lines, without their endings. */
public fun KyClient.lines(url: String, options: OptionsScope.() -> Unit = {}): Flow<String> = lines("GET", url, options)

public fun KyClient.lines(method: String, url: String, options: OptionsScope.() -> Unit = {}): Flow<String> =
    draft(method, url, options).lines().asFlow()

/** One JSON value for each line that is not blank. */
public inline fun <reified T> KyClient.jsonLines(
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): Flow<T> = jsonLines<T>("GET", url, options)

public inline fun <reified T> KyClient.jsonLines(
    method: String,
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): Flow<T> = jsonLinesAs(url, method, typeOf<T>(), options)

/** Server-sent events, with their data as text. */
public fun KyClient.events(url: String, options: OptionsScope.() -> Unit = {}): Flow<ServerEvent<String>> =
    events("GET", url, options)

public fun KyClient.events(
    method: String,
    url: String,
    options: OptionsScope.() -> Unit = {},
): Flow<ServerEvent<String>> = draft(method, url, options).events().asFlow()

/** Server-sent events, with their data as JSON; for String, as text. */
@JvmName("typedEvents")
public inline fun <reified T> KyClient.events(
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): Flow<ServerEvent<T>> = events<T>("GET", url, options)

@JvmName("typedEvents")
public inline fun <reified T> KyClient.events(
    method: String,
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): Flow<ServerEvent<T>> = eventsAs(url, method, typeOf<T>(), options)

/** A one-shot body. The flow is collected on a worker thread, as fast as the server reads. */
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
internal fun <T> KyClient.eventsAs(
    url: String,
    method: String,
    type: KType,
    options: OptionsScope.() -> Unit,
): Flow<ServerEvent<T>> = draft(method, url, options).events(typeRef(type)).asFlow() as Flow<ServerEvent<T>>
