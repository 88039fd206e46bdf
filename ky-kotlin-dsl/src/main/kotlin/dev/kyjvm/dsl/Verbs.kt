package dev.kyjvm.dsl

import dev.kyjvm.KyClient
import dev.kyjvm.http.Response
import dev.kyjvm.http.Url
import java.net.URI

// Each verb sends at once. Without a type argument it gives the Response; with one it reads the body: String as text,
// ByteArray as bytes, FormData as a form, anything else as JSON.

public suspend fun KyClient.get(url: String, options: OptionsScope.() -> Unit = {}): Response =
    request("GET", url, options)

@JvmName("getAs")
public suspend inline fun <reified T> KyClient.get(url: String, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("GET", url, options)

public suspend fun KyClient.get(url: Url, options: OptionsScope.() -> Unit = {}): Response =
    request("GET", url, options)

@JvmName("getAs")
public suspend inline fun <reified T> KyClient.get(url: Url, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("GET", url, options)

public suspend fun KyClient.get(url: URI, options: OptionsScope.() -> Unit = {}): Response =
    request("GET", url, options)

@JvmName("getAs")
public suspend inline fun <reified T> KyClient.get(url: URI, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("GET", url, options)

public suspend fun KyClient.post(url: String, options: OptionsScope.() -> Unit = {}): Response =
    request("POST", url, options)

@JvmName("postAs")
public suspend inline fun <reified T> KyClient.post(url: String, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("POST", url, options)

public suspend fun KyClient.post(url: Url, options: OptionsScope.() -> Unit = {}): Response =
    request("POST", url, options)

@JvmName("postAs")
public suspend inline fun <reified T> KyClient.post(url: Url, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("POST", url, options)

public suspend fun KyClient.post(url: URI, options: OptionsScope.() -> Unit = {}): Response =
    request("POST", url, options)

@JvmName("postAs")
public suspend inline fun <reified T> KyClient.post(url: URI, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("POST", url, options)

public suspend fun KyClient.put(url: String, options: OptionsScope.() -> Unit = {}): Response =
    request("PUT", url, options)

@JvmName("putAs")
public suspend inline fun <reified T> KyClient.put(url: String, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("PUT", url, options)

public suspend fun KyClient.put(url: Url, options: OptionsScope.() -> Unit = {}): Response =
    request("PUT", url, options)

@JvmName("putAs")
public suspend inline fun <reified T> KyClient.put(url: Url, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("PUT", url, options)

public suspend fun KyClient.put(url: URI, options: OptionsScope.() -> Unit = {}): Response =
    request("PUT", url, options)

@JvmName("putAs")
public suspend inline fun <reified T> KyClient.put(url: URI, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("PUT", url, options)

public suspend fun KyClient.patch(url: String, options: OptionsScope.() -> Unit = {}): Response =
    request("PATCH", url, options)

@JvmName("patchAs")
public suspend inline fun <reified T> KyClient.patch(url: String, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("PATCH", url, options)

public suspend fun KyClient.patch(url: Url, options: OptionsScope.() -> Unit = {}): Response =
    request("PATCH", url, options)

@JvmName("patchAs")
public suspend inline fun <reified T> KyClient.patch(url: Url, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("PATCH", url, options)

public suspend fun KyClient.patch(url: URI, options: OptionsScope.() -> Unit = {}): Response =
    request("PATCH", url, options)

@JvmName("patchAs")
public suspend inline fun <reified T> KyClient.patch(url: URI, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("PATCH", url, options)

public suspend fun KyClient.delete(url: String, options: OptionsScope.() -> Unit = {}): Response =
    request("DELETE", url, options)

@JvmName("deleteAs")
public suspend inline fun <reified T> KyClient.delete(url: String, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("DELETE", url, options)

public suspend fun KyClient.delete(url: Url, options: OptionsScope.() -> Unit = {}): Response =
    request("DELETE", url, options)

@JvmName("deleteAs")
public suspend inline fun <reified T> KyClient.delete(url: Url, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("DELETE", url, options)

public suspend fun KyClient.delete(url: URI, options: OptionsScope.() -> Unit = {}): Response =
    request("DELETE", url, options)

@JvmName("deleteAs")
public suspend inline fun <reified T> KyClient.delete(url: URI, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("DELETE", url, options)

public suspend fun KyClient.head(url: String, options: OptionsScope.() -> Unit = {}): Response =
    request("HEAD", url, options)

@JvmName("headAs")
public suspend inline fun <reified T> KyClient.head(url: String, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("HEAD", url, options)

public suspend fun KyClient.head(url: Url, options: OptionsScope.() -> Unit = {}): Response =
    request("HEAD", url, options)

@JvmName("headAs")
public suspend inline fun <reified T> KyClient.head(url: Url, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("HEAD", url, options)

public suspend fun KyClient.head(url: URI, options: OptionsScope.() -> Unit = {}): Response =
    request("HEAD", url, options)

@JvmName("headAs")
public suspend inline fun <reified T> KyClient.head(url: URI, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("HEAD", url, options)

public suspend fun KyClient.options(url: String, options: OptionsScope.() -> Unit = {}): Response =
    request("OPTIONS", url, options)

@JvmName("optionsAs")
public suspend inline fun <reified T> KyClient.options(url: String, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("OPTIONS", url, options)

public suspend fun KyClient.options(url: Url, options: OptionsScope.() -> Unit = {}): Response =
    request("OPTIONS", url, options)

@JvmName("optionsAs")
public suspend inline fun <reified T> KyClient.options(url: Url, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("OPTIONS", url, options)

public suspend fun KyClient.options(url: URI, options: OptionsScope.() -> Unit = {}): Response =
    request("OPTIONS", url, options)

@JvmName("optionsAs")
public suspend inline fun <reified T> KyClient.options(url: URI, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("OPTIONS", url, options)

public suspend fun KyClient.query(url: String, options: OptionsScope.() -> Unit = {}): Response =
    request("QUERY", url, options)

@JvmName("queryAs")
public suspend inline fun <reified T> KyClient.query(url: String, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("QUERY", url, options)

public suspend fun KyClient.query(url: Url, options: OptionsScope.() -> Unit = {}): Response =
    request("QUERY", url, options)

@JvmName("queryAs")
public suspend inline fun <reified T> KyClient.query(url: Url, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("QUERY", url, options)

public suspend fun KyClient.query(url: URI, options: OptionsScope.() -> Unit = {}): Response =
    request("QUERY", url, options)

@JvmName("queryAs")
public suspend inline fun <reified T> KyClient.query(url: URI, noinline options: OptionsScope.() -> Unit = {}): T =
    request<T>("QUERY", url, options)
