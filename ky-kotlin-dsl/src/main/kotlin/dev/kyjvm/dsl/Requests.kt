package dev.kyjvm.dsl

import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyClient
import dev.kyjvm.KyResult
import dev.kyjvm.http.Body
import dev.kyjvm.http.BodyReader
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.http.Url
import dev.kyjvm.internal.bridge.CallDraft
import dev.kyjvm.internal.bridge.Dependencies
import dev.kyjvm.internal.bridge.Suspending
import dev.kyjvm.json.TypeRef
import java.net.URI
import kotlin.reflect.KType
import kotlin.reflect.typeOf

public suspend fun KyClient.request(method: String, url: String, options: OptionsScope.() -> Unit = {}): Response =
    draft(method, url, options).response().await()

@JvmName("requestAs")
public suspend inline fun <reified T> KyClient.request(
    method: String,
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): T = callAs(method, url, typeOf<T>(), options) as T

public suspend fun KyClient.request(method: String, url: Url, options: OptionsScope.() -> Unit = {}): Response =
    draft(method, url, options).response().await()

@JvmName("requestAs")
public suspend inline fun <reified T> KyClient.request(
    method: String,
    url: Url,
    noinline options: OptionsScope.() -> Unit = {},
): T = callAs(method, url, typeOf<T>(), options) as T

public suspend fun KyClient.request(method: String, url: URI, options: OptionsScope.() -> Unit = {}): Response =
    draft(method, url.toString(), options).response().await()

@JvmName("requestAs")
public suspend inline fun <reified T> KyClient.request(
    method: String,
    url: URI,
    noinline options: OptionsScope.() -> Unit = {},
): T = callAs(method, url.toString(), typeOf<T>(), options) as T

/** The request's headers and body lie over the client's, and under these options. */
public suspend fun KyClient.request(request: Request, options: OptionsScope.() -> Unit = {}): Response =
    draft(request.method(), request, options).response().await()

@JvmName("requestAs")
public suspend inline fun <reified T> KyClient.request(
    request: Request,
    noinline options: OptionsScope.() -> Unit = {},
): T = callAs(request.method(), request, typeOf<T>(), options) as T

/** Gives the call's errors as values, with the body of an error status as an [E]. Cancellation is never caught. */
public suspend inline fun <reified T, reified E : Any> KyClient.result(
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): KyResult<T, E> = result<T, E>("GET", url, options)

public suspend inline fun <reified T, reified E : Any> KyClient.result(
    method: String,
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): KyResult<T, E> = resultAs(url, method, typeOf<T>(), typeOf<E>(), options)

/** Reads the body in a format of your own. */
public suspend fun <T> KyClient.read(url: String, reader: BodyReader<T>, options: OptionsScope.() -> Unit = {}): T =
    read("GET", url, reader, options)

public suspend fun <T> KyClient.read(
    method: String,
    url: String,
    reader: BodyReader<T>,
    options: OptionsScope.() -> Unit = {},
): T = draft(method, url, options).read(reader).await()

/** Reads the body as JSON, with the call's parse hooks, validation and beforeError hooks. */
public suspend inline fun <reified T> Response.json(): T = jsonAs(typeOf<T>()) as T

/** The body as JSON, or for String as text. Null where it does not fit, as with a proxy's error page. */
public inline fun <reified T : Any> HttpStatusException.body(): T? = bodyAs(typeOf<T>()) as T?

/** This request with another JSON value as its body. */
public inline fun <reified T> Request.withJson(value: T): Request = withBody(Body.json(value, typeRef(typeOf<T>())))

@PublishedApi
@Suppress("UNCHECKED_CAST")
internal fun HttpStatusException.bodyAs(type: KType): Any? = body(typeRef(type) as TypeRef<Any>).orElse(null)

@PublishedApi
internal suspend fun Response.jsonAs(type: KType): Any? =
    Suspending.readJson(this, typeRef(type), KotlinxCodec.create())

@PublishedApi
internal suspend fun KyClient.callAs(method: String, input: Any, type: KType, options: OptionsScope.() -> Unit): Any? =
    draft(method, input, options).value(typeRef(type)).await()

@PublishedApi
@Suppress("UNCHECKED_CAST")
internal suspend fun <T, E : Any> KyClient.resultAs(
    url: String,
    method: String,
    type: KType,
    errorType: KType,
    options: OptionsScope.() -> Unit,
): KyResult<T, E> =
    draft(method, url, options).result(typeRef(type) as TypeRef<T>, typeRef(errorType) as TypeRef<E>).await()

internal fun KyClient.draft(method: String, input: Any, options: OptionsScope.() -> Unit): CallDraft {
    Dependencies.requireCoroutines()
    return CallDraft(this, method, input, options().toBuilder().layer(options), KotlinxCodec.create())
}
