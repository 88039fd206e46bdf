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

/**
 * Sends a request with any [method], such as `PROPFIND`, and returns the whole response. A standard method is put in
 * upper case, and any other is sent as it is written. The URL and the failures are as for [get].
 */
public suspend fun KyClient.request(method: String, url: String, options: OptionsScope.() -> Unit = {}): Response =
    draft(method, url, options).response().await()

/** Sends a request with any [method], and reads the body as a [T] in the way that [get] does. */
@JvmName("requestAs")
public suspend inline fun <reified T> KyClient.request(
    method: String,
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): T = callAs(method, url, typeOf<T>(), options) as T

/** Sends a request with any [method] to an absolute URL, and returns the whole response. */
public suspend fun KyClient.request(method: String, url: Url, options: OptionsScope.() -> Unit = {}): Response =
    draft(method, url, options).response().await()

/** Sends a request with any [method] to an absolute URL, and reads the body as a [T]. */
@JvmName("requestAs")
public suspend inline fun <reified T> KyClient.request(
    method: String,
    url: Url,
    noinline options: OptionsScope.() -> Unit = {},
): T = callAs(method, url, typeOf<T>(), options) as T

/** Sends a request with any [method] to a URI, which may be relative, and returns the whole response. */
public suspend fun KyClient.request(method: String, url: URI, options: OptionsScope.() -> Unit = {}): Response =
    draft(method, url.toString(), options).response().await()

/** Sends a request with any [method] to a URI, which may be relative, and reads the body as a [T]. */
@JvmName("requestAs")
public suspend inline fun <reified T> KyClient.request(
    method: String,
    url: URI,
    noinline options: OptionsScope.() -> Unit = {},
): T = callAs(method, url.toString(), typeOf<T>(), options) as T

/**
 * Sends a ready-made request, and returns the whole response. The request's headers and body override the client's, and
 * the [options] override the request's.
 */
public suspend fun KyClient.request(request: Request, options: OptionsScope.() -> Unit = {}): Response =
    draft(request.method(), request, options).response().await()

/** Sends a ready-made request with the [options] on top of it, and reads the body as a [T]. */
@JvmName("requestAs")
public suspend inline fun <reified T> KyClient.request(
    request: Request,
    noinline options: OptionsScope.() -> Unit = {},
): T = callAs(request.method(), request, typeOf<T>(), options) as T

/**
 * Sends a GET, and returns its outcome instead of throwing a [KyException][dev.kyjvm.KyException]. A body with a status
 * from 200 to 299 is read as a [T], and any other as an [E]. Cancellation, wrong input and a hook's own exception are
 * still thrown.
 *
 * ```kotlin
 * when (val result = api.result<User, Refusal>("me")) {
 *     is KyResult.Success -> println(result.value.name)
 *     is KyResult.HttpError -> println("${result.status}: ${result.body?.reason}")
 *     is KyResult.Failure -> println(result.error)
 * }
 * ```
 */
public suspend inline fun <reified T, reified E : Any> KyClient.result(
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): KyResult<T, E> = result<T, E>("GET", url, options)

/** Sends a request with this [method], and returns its outcome as a [KyResult] instead of throwing. */
public suspend inline fun <reified T, reified E : Any> KyClient.result(
    method: String,
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): KyResult<T, E> = resultAs(url, method, typeOf<T>(), typeOf<E>(), options)

/**
 * Sends a GET, and reads the body in a format of your own. An `IOException` from the [reader] becomes the cause of a
 * [DecodeException][dev.kyjvm.DecodeException].
 */
public suspend fun <T> KyClient.read(url: String, reader: BodyReader<T>, options: OptionsScope.() -> Unit = {}): T =
    read("GET", url, reader, options)

/** Sends a request with this [method], and reads the body with the [reader]. */
public suspend fun <T> KyClient.read(
    method: String,
    url: String,
    reader: BodyReader<T>,
    options: OptionsScope.() -> Unit = {},
): T = draft(method, url, options).read(reader).await()

/**
 * Reads the body as JSON, with the parse hooks, validation and `beforeError` hooks of the response's call. The codec is
 * that call's `codec` option, or else [KotlinxCodec]. The body can be read any number of times.
 *
 * @throws dev.kyjvm.DecodeException if the body is malformed, or is empty and [T] is not nullable
 * @throws dev.kyjvm.ValidationException if the JSON does not fit [T]
 */
public suspend inline fun <reified T> Response.json(): T = jsonAs(typeOf<T>()) as T

/**
 * Reads the error's body as JSON, or as text for `String`. It is null if the body does not fit [T], as with a proxy's
 * error page.
 */
public inline fun <reified T : Any> HttpStatusException.body(): T? = bodyAs(typeOf<T>()) as T?

/** Returns a copy of this request whose body is the [value] as JSON, as a `beforeRequest` hook may need. */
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
