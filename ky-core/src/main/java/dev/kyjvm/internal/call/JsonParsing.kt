package dev.kyjvm.internal.call

import dev.kyjvm.CallState
import dev.kyjvm.DecodeException
import dev.kyjvm.HookKind
import dev.kyjvm.Key
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.format.json.Binding
import dev.kyjvm.internal.format.json.JsonReading
import dev.kyjvm.internal.format.json.JsonScanner
import dev.kyjvm.internal.format.media.Formats
import dev.kyjvm.json.JsonCodec
import dev.kyjvm.json.JsonDocument
import dev.kyjvm.json.TypeRef
import java.io.UncheckedIOException

internal val CallContext.hasParseHooks: Boolean
    get() = hooks.has(HookKind.BEFORE_PARSE) || hooks.has(HookKind.AFTER_PARSE)

/** Reads a whole body: beforeParse hooks, binding, validation, afterParse hooks. */
internal suspend fun <T> CallContext.parse(response: Response, type: TypeRef<T>, codec: JsonCodec = this.codec): T {
    if (!hasParseHooks) return bind(response, type, codec)
    val view = ParsingView(this, response)
    var json = JsonReading.utf8(response, type, this)
    for (hook in hooks.of(HookKind.BEFORE_PARSE)) {
        // A hook also runs where the type ignores the body, since the body may hold an error.
        if (JsonScanner.isBlank(json)) break
        val document = try {
            hook.run(JsonDocument.ofUtf8(json), view)
        } catch (malformed: UncheckedIOException) {
            if (malformed.cause !is JsonScanner.Malformed) throw malformed
            throw DecodeException("cannot read $type: ${malformed.cause?.message}", response, this, malformed)
        }
        if (document !is JsonDocument) hook.wrongOutcome("a JsonDocument")
        json = document.bytes()
    }
    var value: Any? = bind(response, type, codec, json)
    for (hook in hooks.of(HookKind.AFTER_PARSE)) {
        if (value == null || !hook.inputType.isInstance(value)) continue
        value = hook.run(value, view) ?: hook.wrongOutcome("a value")
    }
    @Suppress("UNCHECKED_CAST")
    return value as T
}

/** Binds and validates. The validator is for what the call asked for, and so not for the body of an error. */
@Suppress("UNCHECKED_CAST")
internal fun <T> CallContext.bind(response: Response, type: TypeRef<T>, codec: JsonCodec, json: ByteArray? = null): T {
    val validator = options.responseValidator()?.takeIf { options.validateResponses() && response.ok() }
    val bytes = when {
        json != null -> json
        JsonReading.ignoresBody(type) -> ByteArray(0)
        else -> JsonReading.utf8(response, type, this)
    }
    val binding = Binding(codec, options.typeCheck(), options.strict()) { violations ->
        client.violationLog.add(violations, type, this)
        events?.foundViolations(violations, response)
    }
    return JsonReading.read(bytes, response, type, binding, validator, this) as T
}

/** A failure passes no hook, and nothing is reported, since the body of an error may be tried as several types. */
internal fun CallContext.bindQuietly(response: Response, type: TypeRef<*>): Any? {
    val format = options[Formats.KEY].supporting(type).find(response.headers().get("Content-Type"))
    if (format != null) return Formats.read(format, response, type, this)
    val binding = Binding(codec, options.typeCheck(), false) {}
    return JsonReading.read(JsonReading.utf8(response, type, this), response, type, binding, null, this)
}

/** The call as a parse hook sees it. Its response runs no parse hooks, so that a hook can read it. */
private class ParsingView(private val call: CallContext, private val parsed: Response) :
    CallState by call,
    ResponseMetadata.Reader by call.lateReader {
    override fun response(): Response = parsed.withMetadata { withReader(this@ParsingView) }

    override fun read(response: Response, type: TypeRef<*>): Any? = readQuietly(response, type)

    // Kotlin does not delegate the default methods of a Java interface.
    override fun id(): Long = call.id()

    override fun streams(): Boolean = call.streams()

    override fun <T> attribute(key: Key<T>): T = call.attribute(key)

    override fun <T> setAttribute(key: Key<T>, value: T?) = call.setAttribute(key, value)
}
