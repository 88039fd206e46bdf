package dev.kyjvm.contract

import com.fasterxml.jackson.databind.JsonNode
import com.fasterxml.jackson.databind.ObjectMapper
import dev.kyjvm.KyClient
import dev.kyjvm.Options
import dev.kyjvm.Redirect
import dev.kyjvm.RetryPolicy
import dev.kyjvm.dsl.*
import dev.kyjvm.http.Body
import dev.kyjvm.interop.Ky
import java.io.File
import java.time.Duration
import java.util.Base64
import kotlin.time.toKotlinDuration

val mapper = ObjectMapper()

fun sharedCases(): List<JsonNode> =
    listOf("behaviour.json", "wire.json", "reports.json").flatMap { mapper.readTree(File("../cases", it)) }

fun JsonNode.withOrigins(a: String, b: String): JsonNode =
    mapper.readTree(toString().replace("{A}", a).replace("{B}", b))

fun JsonNode.entries(): List<Pair<String, JsonNode>> = properties().map { it.toPair() }

fun JsonNode.replyBody(): ByteArray =
    this["bodyBase64"]?.let { Base64.getDecoder().decode(it.asText()) } ?: path("body").asText("").toByteArray()

private fun JsonNode.millis() = Duration.ofMillis(asLong())

private fun JsonNode.form() = Body.form(map { java.util.Map.entry(it[0].asText(), it[1].asText()) })

private fun JsonNode.plain() = mapper.treeToValue(this, Any::class.java)

/** Makes a case's call in this style, with its options set through that language's own API. */
suspend fun Style.runCase(root: KyClient, call: JsonNode): Any? {
    val method = call.path("method").asText("GET")
    val url = call["url"].asText()
    val read = call.path("read").asText("text")
    if (this == Style.SUSPEND) {
        val client = call.path("layers").fold(root) { parent, layer -> parent.extend { set(layer) } }
        val options: OptionsScope.() -> Unit = { set(call.path("options")) }
        return when (read) {
            "text" -> client.request<String>(method, url, options)
            "bytes" -> client.request<ByteArray>(method, url, options)
            "json" -> client.request<Any>(method, url, options)
            else -> client.request(method, url, options)
        }
    }
    val client = call.path("layers").fold(Ky.of(root)) { parent, layer -> parent.extend { it.set(layer) } }
    val lazy = client.request(method, url) { it.set(call.path("options")) }
    return when (read) {
        "text" -> java(lazy, { text() }, { text() })
        "bytes" -> java(lazy, { bytes() }, { bytes() })
        "json" -> java(lazy, { json(Any::class.java) }, { json(Any::class.java) })
        else -> java(lazy, { send() }, { send() })
    }
}

private fun Options.Builder.set(options: JsonNode): Unit = options.entries().forEach { (name, value) ->
    when (name) {
        "baseUrl" -> baseUrl(value.asText())

        "prefix" -> prefix(value.asText())

        "headers" -> value.entries().forEach { header(it.first, it.second.textValue()) }

        "searchParams" -> value.forEach {
            if (it[1].isNull) removeSearchParam(it[0].asText()) else searchParam(it[0].asText(), it[1].asText())
        }

        "json" -> json(value.plain())

        "text" -> body(Body.of(value.asText()))

        "form" -> body(value.form())

        "throwHttpErrors" -> throwHttpErrors(value.asBoolean())

        "maxResponseSize" -> maxResponseSize(value.asLong())

        "timeoutMs" -> timeout(value.millis())

        "totalTimeoutMs" -> totalTimeout(value.millis())

        "redirect" -> redirect(Redirect.valueOf(value.asText().uppercase()))

        "retry" -> retry { it.set(value) }

        else -> error("unknown option $name")
    }
}

private fun RetryPolicy.Builder.set(retry: JsonNode): Unit = retry.entries().forEach { (name, value) ->
    when (name) {
        "limit" -> limit(value.asInt())
        "delayMs" -> delay { value.millis() }
        "methods" -> methods(*value.map { it.asText() }.toTypedArray())
        "statusCodes" -> statusCodes(*value.map { it.asInt() }.toIntArray())
        "maxRetryAfterMs" -> maxRetryAfter(value.millis())
        "backoffLimitMs" -> backoffLimit(value.millis())
        "retryOnTimeout" -> retryOnTimeout(value.asBoolean())
        else -> error("unknown retry option $name")
    }
}

private fun OptionsScope.set(options: JsonNode): Unit = options.entries().forEach { (name, value) ->
    when (name) {
        "baseUrl" -> baseUrl = value.asText()

        "prefix" -> prefix = value.asText()

        "headers" -> headers(value.entries().associate { it.first to it.second.textValue() })

        "searchParams" -> value.forEach {
            if (it[1].isNull) removeSearchParam(it[0].asText()) else searchParam(it[0].asText(), it[1].asText())
        }

        "json" -> json(value.plain())

        "text" -> body(Body.of(value.asText()))

        "form" -> body(value.form())

        "throwHttpErrors" -> throwHttpErrors = value.asBoolean()

        "maxResponseSize" -> maxResponseSize = value.asLong()

        "timeoutMs" -> timeout = value.millis().toKotlinDuration()

        "totalTimeoutMs" -> totalTimeout = value.millis().toKotlinDuration()

        "redirect" -> redirect = Redirect.valueOf(value.asText().uppercase())

        "retry" -> retry { set(value) }

        else -> error("unknown option $name")
    }
}

private fun RetryScope.set(retry: JsonNode): Unit = retry.entries().forEach { (name, value) ->
    when (name) {
        "limit" -> limit = value.asInt()
        "delayMs" -> delay { value.millis().toKotlinDuration() }
        "methods" -> methods = value.map { it.asText() }.toSet()
        "statusCodes" -> statusCodes = value.map { it.asInt() }.toSet()
        "maxRetryAfterMs" -> maxRetryAfter = value.millis().toKotlinDuration()
        "backoffLimitMs" -> backoffLimit = value.millis().toKotlinDuration()
        "retryOnTimeout" -> retryOnTimeout = value.asBoolean()
        else -> error("unknown retry option $name")
    }
}
