package dev.kyjvm.dsl

import dev.kyjvm.KyClient
import dev.kyjvm.http.Body
import dev.kyjvm.http.FormData
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.http.Url
import dev.kyjvm.internal.bridge.CallDraft
import dev.kyjvm.internal.bridge.Suspending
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

/** Reads the body as JSON. A failure goes through the call's beforeError hooks. */
public suspend inline fun <reified T> Response.json(): T = jsonAs(typeOf<T>()) as T

/** This request with another JSON value as its body. */
public inline fun <reified T> Request.withJson(value: T): Request = withBody(Body.json(value, typeRef(typeOf<T>())))

@PublishedApi
internal suspend fun Response.jsonAs(type: KType): Any? =
    Suspending.readJson(this, typeRef(type), KotlinxCodec.create())

@PublishedApi
internal suspend fun KyClient.callAs(method: String, input: Any, type: KType, options: OptionsScope.() -> Unit): Any? {
    val draft = draft(method, input, options)
    return when (type.classifier) {
        String::class -> draft.text()
        ByteArray::class -> draft.bytes()
        FormData::class -> draft.formData()
        Response::class -> draft.response()
        else -> draft.json(typeRef(type))
    }.await()
}

internal fun KyClient.draft(method: String, input: Any, options: OptionsScope.() -> Unit) =
    CallDraft(this, method, input, options().toBuilder().layer(options), KotlinxCodec.create())
