package dev.kyjvm.dsl

import dev.kyjvm.KyClient
import dev.kyjvm.http.Response
import dev.kyjvm.http.Url
import java.net.URI

/**
 * Sends a GET, and returns the whole response. Its body is in memory, so it needs no closing. Cancelling the coroutine
 * cancels the call.
 *
 * The [url] is joined to [OptionsScope.prefix] and then resolved against [OptionsScope.baseUrl], where those are set.
 * The [options] apply to this call, on top of the client's.
 *
 * @throws dev.kyjvm.KyException if the call fails. By default, a status outside 200-299 is an
 *     [HttpStatusException][dev.kyjvm.HttpStatusException].
 * @throws IllegalArgumentException if the URL or an option is wrong. Nothing is sent then.
 */
public suspend fun KyClient.get(url: String, options: OptionsScope.() -> Unit = {}): Response =
    request("GET", url, options)

/**
 * Sends a GET, and reads the body as a [T]. `String` gives the text, `ByteArray` the bytes and `FormData` a form.
 * `Unit` ignores the body. Any other type is read from JSON, and an empty body gives null if [T] is nullable.
 *
 * ```kotlin
 * val user = api.get<User>("users/7")
 * val names = api.get<List<String>>("names") { searchParam("q", "a") }
 * ```
 *
 * @throws dev.kyjvm.KyException if the call fails. By default, a status outside 200-299 is an
 *     [HttpStatusException][dev.kyjvm.HttpStatusException]. Malformed JSON is a
 *     [DecodeException][dev.kyjvm.DecodeException], and JSON that does not fit [T] is a
 *     [ValidationException][dev.kyjvm.ValidationException].
 */
@JvmName("getAs")
public suspend inline fun <reified T> KyClient.get(url: String, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("GET", url, options)

/** Sends a GET to an absolute URL, and returns the whole response. `prefix` and `baseUrl` do not apply. */
public suspend fun KyClient.get(url: Url, options: OptionsScope.() -> Unit = {}): Response =
    request("GET", url, options)

/** Sends a GET to an absolute URL, and reads the body as a [T]. `prefix` and `baseUrl` do not apply. */
@JvmName("getAs")
public suspend inline fun <reified T> KyClient.get(url: Url, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("GET", url, options)

/** Sends a GET to a URI, which may be relative, and returns the whole response. */
public suspend fun KyClient.get(url: URI, options: OptionsScope.() -> Unit = {}): Response =
    request("GET", url, options)

/** Sends a GET to a URI, which may be relative, and reads the body as a [T]. */
@JvmName("getAs")
public suspend inline fun <reified T> KyClient.get(url: URI, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("GET", url, options)

/**
 * Sends a POST, and returns the whole response. By default a POST is not retried. The URL and the failures are as for
 * [get].
 */
public suspend fun KyClient.post(url: String, options: OptionsScope.() -> Unit = {}): Response =
    request("POST", url, options)

/**
 * Sends a POST, and reads the body as a [T] in the way that [get] does.
 *
 * ```kotlin
 * val created = api.post<User>("users") { json(NewUser("Ada")) }
 * ```
 */
@JvmName("postAs")
public suspend inline fun <reified T> KyClient.post(url: String, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("POST", url, options)

/** Sends a POST to an absolute URL, and returns the whole response. `prefix` and `baseUrl` do not apply. */
public suspend fun KyClient.post(url: Url, options: OptionsScope.() -> Unit = {}): Response =
    request("POST", url, options)

/** Sends a POST to an absolute URL, and reads the body as a [T]. `prefix` and `baseUrl` do not apply. */
@JvmName("postAs")
public suspend inline fun <reified T> KyClient.post(url: Url, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("POST", url, options)

/** Sends a POST to a URI, which may be relative, and returns the whole response. */
public suspend fun KyClient.post(url: URI, options: OptionsScope.() -> Unit = {}): Response =
    request("POST", url, options)

/** Sends a POST to a URI, which may be relative, and reads the body as a [T]. */
@JvmName("postAs")
public suspend inline fun <reified T> KyClient.post(url: URI, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("POST", url, options)

/**
 * Sends a PUT, and returns the whole response. By default a PUT is retried, since it is idempotent. The URL and the
 * failures are as for [get].
 */
public suspend fun KyClient.put(url: String, options: OptionsScope.() -> Unit = {}): Response =
    request("PUT", url, options)

/** Sends a PUT, and reads the body as a [T] in the way that [get] does. */
@JvmName("putAs")
public suspend inline fun <reified T> KyClient.put(url: String, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("PUT", url, options)

/** Sends a PUT to an absolute URL, and returns the whole response. `prefix` and `baseUrl` do not apply. */
public suspend fun KyClient.put(url: Url, options: OptionsScope.() -> Unit = {}): Response =
    request("PUT", url, options)

/** Sends a PUT to an absolute URL, and reads the body as a [T]. `prefix` and `baseUrl` do not apply. */
@JvmName("putAs")
public suspend inline fun <reified T> KyClient.put(url: Url, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("PUT", url, options)

/** Sends a PUT to a URI, which may be relative, and returns the whole response. */
public suspend fun KyClient.put(url: URI, options: OptionsScope.() -> Unit = {}): Response =
    request("PUT", url, options)

/** Sends a PUT to a URI, which may be relative, and reads the body as a [T]. */
@JvmName("putAs")
public suspend inline fun <reified T> KyClient.put(url: URI, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("PUT", url, options)

/**
 * Sends a PATCH, and returns the whole response. By default a PATCH is not retried. The URL and the failures are as for
 * [get].
 */
public suspend fun KyClient.patch(url: String, options: OptionsScope.() -> Unit = {}): Response =
    request("PATCH", url, options)

/** Sends a PATCH, and reads the body as a [T] in the way that [get] does. */
@JvmName("patchAs")
public suspend inline fun <reified T> KyClient.patch(url: String, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("PATCH", url, options)

/** Sends a PATCH to an absolute URL, and returns the whole response. `prefix` and `baseUrl` do not apply. */
public suspend fun KyClient.patch(url: Url, options: OptionsScope.() -> Unit = {}): Response =
    request("PATCH", url, options)

/** Sends a PATCH to an absolute URL, and reads the body as a [T]. `prefix` and `baseUrl` do not apply. */
@JvmName("patchAs")
public suspend inline fun <reified T> KyClient.patch(url: Url, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("PATCH", url, options)

/** Sends a PATCH to a URI, which may be relative, and returns the whole response. */
public suspend fun KyClient.patch(url: URI, options: OptionsScope.() -> Unit = {}): Response =
    request("PATCH", url, options)

/** Sends a PATCH to a URI, which may be relative, and reads the body as a [T]. */
@JvmName("patchAs")
public suspend inline fun <reified T> KyClient.patch(url: URI, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("PATCH", url, options)

/**
 * Sends a DELETE, and returns the whole response. By default a DELETE is retried, since it is idempotent. The URL and
 * the failures are as for [get].
 */
public suspend fun KyClient.delete(url: String, options: OptionsScope.() -> Unit = {}): Response =
    request("DELETE", url, options)

/** Sends a DELETE, and reads the body as a [T] in the way that [get] does. */
@JvmName("deleteAs")
public suspend inline fun <reified T> KyClient.delete(url: String, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("DELETE", url, options)

/** Sends a DELETE to an absolute URL, and returns the whole response. `prefix` and `baseUrl` do not apply. */
public suspend fun KyClient.delete(url: Url, options: OptionsScope.() -> Unit = {}): Response =
    request("DELETE", url, options)

/** Sends a DELETE to an absolute URL, and reads the body as a [T]. `prefix` and `baseUrl` do not apply. */
@JvmName("deleteAs")
public suspend inline fun <reified T> KyClient.delete(url: Url, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("DELETE", url, options)

/** Sends a DELETE to a URI, which may be relative, and returns the whole response. */
public suspend fun KyClient.delete(url: URI, options: OptionsScope.() -> Unit = {}): Response =
    request("DELETE", url, options)

/** Sends a DELETE to a URI, which may be relative, and reads the body as a [T]. */
@JvmName("deleteAs")
public suspend inline fun <reified T> KyClient.delete(url: URI, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("DELETE", url, options)

/**
 * Sends a HEAD, and returns the whole response. It has headers, but no body. The URL and the failures are as for [get].
 */
public suspend fun KyClient.head(url: String, options: OptionsScope.() -> Unit = {}): Response =
    request("HEAD", url, options)

/** Sends a HEAD, and reads its empty body as a [T]. JSON needs a nullable [T], and then gives null. */
@JvmName("headAs")
public suspend inline fun <reified T> KyClient.head(url: String, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("HEAD", url, options)

/** Sends a HEAD to an absolute URL, and returns the whole response. `prefix` and `baseUrl` do not apply. */
public suspend fun KyClient.head(url: Url, options: OptionsScope.() -> Unit = {}): Response =
    request("HEAD", url, options)

/** Sends a HEAD to an absolute URL, and reads its empty body as a [T]. `prefix` and `baseUrl` do not apply. */
@JvmName("headAs")
public suspend inline fun <reified T> KyClient.head(url: Url, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("HEAD", url, options)

/** Sends a HEAD to a URI, which may be relative, and returns the whole response. */
public suspend fun KyClient.head(url: URI, options: OptionsScope.() -> Unit = {}): Response =
    request("HEAD", url, options)

/** Sends a HEAD to a URI, which may be relative, and reads its empty body as a [T]. */
@JvmName("headAs")
public suspend inline fun <reified T> KyClient.head(url: URI, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("HEAD", url, options)

/** Sends an OPTIONS, and returns the whole response. The URL and the failures are as for [get]. */
public suspend fun KyClient.options(url: String, options: OptionsScope.() -> Unit = {}): Response =
    request("OPTIONS", url, options)

/** Sends an OPTIONS, and reads the body as a [T] in the way that [get] does. */
@JvmName("optionsAs")
public suspend inline fun <reified T> KyClient.options(url: String, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("OPTIONS", url, options)

/** Sends an OPTIONS to an absolute URL, and returns the whole response. `prefix` and `baseUrl` do not apply. */
public suspend fun KyClient.options(url: Url, options: OptionsScope.() -> Unit = {}): Response =
    request("OPTIONS", url, options)

/** Sends an OPTIONS to an absolute URL, and reads the body as a [T]. `prefix` and `baseUrl` do not apply. */
@JvmName("optionsAs")
public suspend inline fun <reified T> KyClient.options(url: Url, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("OPTIONS", url, options)

/** Sends an OPTIONS to a URI, which may be relative, and returns the whole response. */
public suspend fun KyClient.options(url: URI, options: OptionsScope.() -> Unit = {}): Response =
    request("OPTIONS", url, options)

/** Sends an OPTIONS to a URI, which may be relative, and reads the body as a [T]. */
@JvmName("optionsAs")
public suspend inline fun <reified T> KyClient.options(url: URI, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("OPTIONS", url, options)

/**
 * Sends a QUERY, and returns the whole response. A QUERY is safe like a GET, and is retried like one, but has a body.
 * The URL and the failures are as for [get].
 */
public suspend fun KyClient.query(url: String, options: OptionsScope.() -> Unit = {}): Response =
    request("QUERY", url, options)

/** Sends a QUERY, and reads the body as a [T] in the way that [get] does. */
@JvmName("queryAs")
public suspend inline fun <reified T> KyClient.query(url: String, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("QUERY", url, options)

/** Sends a QUERY to an absolute URL, and returns the whole response. `prefix` and `baseUrl` do not apply. */
public suspend fun KyClient.query(url: Url, options: OptionsScope.() -> Unit = {}): Response =
    request("QUERY", url, options)

/** Sends a QUERY to an absolute URL, and reads the body as a [T]. `prefix` and `baseUrl` do not apply. */
@JvmName("queryAs")
public suspend inline fun <reified T> KyClient.query(url: Url, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("QUERY", url, options)

/** Sends a QUERY to a URI, which may be relative, and returns the whole response. */
public suspend fun KyClient.query(url: URI, options: OptionsScope.() -> Unit = {}): Response =
    request("QUERY", url, options)

/** Sends a QUERY to a URI, which may be relative, and reads the body as a [T]. */
@JvmName("queryAs")
public suspend inline fun <reified T> KyClient.query(url: URI, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("QUERY", url, options)
