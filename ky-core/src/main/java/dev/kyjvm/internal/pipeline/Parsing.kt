package dev.kyjvm.internal.pipeline

import dev.kyjvm.CallState
import dev.kyjvm.DecodeException
import dev.kyjvm.HookKind
import dev.kyjvm.http.BodyReader
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.call.ClientState
import dev.kyjvm.internal.format.json.Binding
import dev.kyjvm.internal.format.json.JsonReading
import dev.kyjvm.internal.format.json.JsonScanner
import dev.kyjvm.internal.options.Hooks
import dev.kyjvm.internal.options.JsonSettings
import dev.kyjvm.json.JsonCodec
import dev.kyjvm.json.JsonDocument
import dev.kyjvm.json.TypeRef
import dev.kyjvm.json.Violation
import java.io.IOException
import java.io.UncheckedIOException

internal val RunningCall.hasParseHooks: Boolean
    get() = settings[Hooks.KEY].of(HookKind.BEFORE_PARSE).isNotEmpty() ||
        settings[Hooks.KEY].of(HookKind.AFTER_PARSE).isNotEmpty()

/** Reads a whole body: beforeParse hooks, binding, validation, afterParse hooks. */
internal suspend fun <T> RunningCall.parse(response: Response, type: TypeRef<T>, codec: JsonCodec = codec()): T {
    if (!hasParseHooks) return bind(response, type, codec)
    val view = ParsingView(this, response)
    var json = JsonReading.utf8(response, type, this)
    for (hook in settings[Hooks.KEY].of(HookKind.BEFORE_PARSE)) {
        // Also where the type ignores the body, since the body may hold an error.
        if (JsonScanner.isBlank(json)) break
        json = try {
            (hook.run(JsonDocument.ofUtf8(json), view) as? JsonDocument ?: hook.wrongOutcome("a JsonDocument")).bytes()
        } catch (malformed: UncheckedIOException) {
            if (malformed.cause !is JsonScanner.Malformed) throw malformed
            throw DecodeException("cannot read $type: ${malformed.cause?.message}", response, this, malformed)
        }
    }
    var value: Any? = bind(response, type, codec, json)
    for (hook in settings[Hooks.KEY].of(HookKind.AFTER_PARSE)) {
        if (value != null && hook.inputType.isInstance(value)) {
            value =
                hook.run(value, view) ?: hook.wrongOutcome("a value")
        }
    }
    @Suppress("UNCHECKED_CAST")
    return value as T
}

/** Binds and validates. The validator is for what the call asked for, and so not for the body of an error. */
@Suppress("UNCHECKED_CAST")
internal fun <T> RunningCall.bind(response: Response, type: TypeRef<T>, codec: JsonCodec, json: ByteArray? = null): T {
    val validator = settings[JsonSettings.RESPONSE_VALIDATOR].takeIf {
        settings[JsonSettings.VALIDATE_RESPONSES] &&
            response.ok()
    }
    val bytes = json ?: if (JsonReading.ignoresBody(type)) ByteArray(0) else JsonReading.utf8(response, type, this)
    val binding =
        Binding(codec, settings[JsonSettings.TYPE_CHECK], settings[JsonSettings.STRICT]) { report(it, type, response) }
    return JsonReading.read(bytes, response, type, binding, validator, this) as T
}

/** A failure passes no hook, and nothing is reported, since the body of an error may be tried as several types. */
internal fun RunningCall.bindQuietly(response: Response, type: TypeRef<*>): Any? {
    val binding = Binding(codec(), settings[JsonSettings.TYPE_CHECK], false) {}
    return JsonReading.read(JsonReading.utf8(response, type, this), response, type, binding, null, this)
}

private fun RunningCall.report(violations: List<Violation>, type: TypeRef<*>, response: Response) {
    ClientState.of(client).violationLog.add(violations, type, this)
    tell { onViolations(it.violations(violations, response)) }
}

internal fun <T> RunningCall.readBy(reader: BodyReader<T>, response: Response): T = try {
    reader.read(response)
} catch (failure: IOException) {
    // Its message may quote the body.
    throw DecodeException("the reader failed with ${failure.javaClass.simpleName}", response, this, failure)
}

/** The call as a parse hook sees it. Its response runs no parse hooks, so that a hook can read it. */
private class ParsingView(private val call: RunningCall, private val parsed: Response) :
    CallState by call,
    ResponseMetadata.Reader by call {
    override fun id(): Long = call.id()

    override fun response(): Response = ResponseMetadata.of(parsed).withReader(this).applyTo(parsed)

    override fun read(response: Response, type: TypeRef<*>): Any? = call.readQuietly(response, type)
}
