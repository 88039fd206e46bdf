package dev.kyjvm.dsl

import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.KSerializer
import kotlinx.serialization.builtins.ListSerializer
import kotlinx.serialization.builtins.MapSerializer
import kotlinx.serialization.builtins.nullable
import kotlinx.serialization.builtins.serializer
import kotlinx.serialization.descriptors.SerialDescriptor
import kotlinx.serialization.descriptors.buildClassSerialDescriptor
import kotlinx.serialization.encoding.Decoder
import kotlinx.serialization.encoding.Encoder
import kotlinx.serialization.json.JsonArray
import kotlinx.serialization.json.JsonDecoder
import kotlinx.serialization.json.JsonElement
import kotlinx.serialization.json.JsonNull
import kotlinx.serialization.json.JsonObject
import kotlinx.serialization.json.JsonPrimitive
import kotlinx.serialization.json.JsonUnquotedLiteral
import kotlinx.serialization.json.booleanOrNull
import kotlinx.serialization.serializerOrNull
import java.math.BigDecimal
import java.math.BigInteger
import java.util.Optional

internal val untypedMapSerializer = MapSerializer(String.serializer(), AnySerializer.nullable)
internal val untypedListSerializer = ListSerializer(AnySerializer.nullable)

/** Writes a value by its own class, and reads JSON as maps, lists, strings, numbers and booleans. */
@OptIn(ExperimentalSerializationApi::class)
internal object AnySerializer : KSerializer<Any> {
    override val descriptor: SerialDescriptor = buildClassSerialDescriptor("kotlin.Any")

    override fun serialize(encoder: Encoder, value: Any) {
        when (value) {
            is JsonElement -> encoder.encodeSerializableValue(JsonElement.serializer(), value)

            is Map<*, *> -> encoder.encodeSerializableValue(untypedMapSerializer, value.mapKeys { it.key.toString() })

            is Collection<*> -> encoder.encodeSerializableValue(untypedListSerializer, value.toList())

            is Array<*> -> serialize(encoder, value.asList())

            is BigDecimal, is BigInteger -> serialize(encoder, JsonUnquotedLiteral(value.toString()))

            is Optional<*> -> encoder.encodeSerializableValue(nullable, value.orElse(null))

            else -> {
                val own = value.javaClass.takeIf {
                    it != Any::class.java
                }?.let { encoder.serializersModule.serializerOrNull(it) }
                encoder.encodeSerializableValue(requireNotNull(own) { noSerializer(value.javaClass.name) }, value)
            }
        }
    }

    override fun deserialize(decoder: Decoder): Any =
        requireNotNull(plain((decoder as JsonDecoder).decodeJsonElement())) { "null is no value of a non-null type" }

    private fun plain(element: JsonElement): Any? = when (element) {
        is JsonObject -> element.mapValues { plain(it.value) }
        is JsonArray -> element.map(::plain)
        JsonNull -> null
        is JsonPrimitive -> if (element.isString) element.content else element.booleanOrNull ?: number(element.content)
    }

    private fun number(text: String): Any =
        text.toIntOrNull() ?: text.toLongOrNull() ?: text.toBigIntegerOrNull() ?: text.toDouble()
}
