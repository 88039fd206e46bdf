package dev.kyjvm.dsl

import dev.kyjvm.internal.bridge.Unbound
import kotlinx.serialization.DeserializationStrategy
import kotlinx.serialization.json.Json

private const val AT_PATH = " at path: "
private val STEP = Regex("""\.([^.\[]+)|\[(\d{1,9})\]|\['(.*?)'\]""")

/** Any exception is an [Unbound], since a serializer that is written by hand may throw a checked one. */
internal fun Json.bind(serializer: DeserializationStrategy<*>, json: ByteArray): Any? = try {
    decodeFromString(serializer, json.decodeToString())
} catch (failure: Exception) {
    // The message quotes the input, which may hold a token, so only its path is kept.
    val path = failure.message.orEmpty().substringBefore('\n').substringAfterLast(AT_PATH, "").trim()
    val steps = STEP.findAll(path).map { step ->
        step.groups[2]?.value?.toInt() ?: step.groupValues[1] + step.groupValues[3]
    }
    throw Unbound.of(failure, steps.toList(), null)
}
