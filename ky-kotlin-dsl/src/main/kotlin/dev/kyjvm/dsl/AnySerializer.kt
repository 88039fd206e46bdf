package dev.kyjvm.dsl

import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.KSerializer
import kotlinx.serialization.SerializationException
import kotlinx.serialization.builtins.ListSerializer
import kotlinx.serialization.builtins.MapSerializer
import kotlinx.serialization.builtins.nullable
import kotlinx.serialization.builtins.serializer
import kotlinx.serialization.descriptors.SerialDescriptor
import kotlinx.serialization.descriptors.buildClassSerialDescriptor
import kotlinx.serialization.encoding.Decoder
import kotlinx.serialization.encoding.Encoder
import kotlinx.serialization.json.Json
import kotlinx.serialization.json.JsonArray
import kotlinx.serialization.json.JsonDecoder
import kotlinx.serialization.json.JsonElement
import kotlinx.serialization.json.JsonEncoder
import kotlinx.serialization.json.JsonNull
import kotlinx.serialization.json.JsonObject
import kotlinx.serialization.json.JsonPrimitive
import kotlinx.serialization.json.JsonUnquotedLiteral
import kotlinx.serialization.json.booleanOrNull
import kotlinx.serialization.serializer
import kotlinx.serialization.serializerOrNull
import java.math.BigDecimal
import java.math.BigInteger
import java.util.Optional

internal val untypedMapSerializer = MapSerializer(String.serializer(), AnySerializer.nullable)
internal val untypedListSerializer = ListSerializer(AnySerializer.nullable)

/**
 * Writes a value by its own class, with any discriminator. Reads JSON as maps, lists, strings, numbers and booleans.
 */
@OptIn(ExperimentalSerializationApi::class)
internal object AnySerializer : KSerializer<Any> {
    override val descriptor: SerialDescriptor = buildClassSerialDescriptor("kotlin.Any")

    override fun serialize(encoder: Encoder, value: Any) {
        if (value is JsonElement) return encoder.encodeSerializableValue(JsonElement.serializer(), value)
        // A marked class may implement Map or List, and have more to write than its items.
        if (value.javaClass.isMarked) return byOwnClass(encoder, value)
        when (value) {
            is Map<*, *> -> encoder.encodeSerializableValue(untypedMapSerializer, withWrittenKeys(value, encoder.json))
            is Collection<*> -> encoder.encodeSerializableValue(untypedListSerializer, value.toList())
            is Array<*> -> serialize(encoder, value.asList())
            is BigDecimal, is BigInteger -> serialize(encoder, JsonUnquotedLiteral(value.toString()))
            is Optional<*> -> encoder.encodeSerializableValue(nullable, value.orElse(null))
            else -> byOwnClass(encoder, value)
        }
    }

    private fun byOwnClass(encoder: Encoder, value: Any) {
        val serializer = encoder.json.baseSerializerOf(value) ?: encoder.json.ownSerializerOf(value)
        encoder.encodeSerializableValue(requireNotNull(serializer) { noSerializer(value.javaClass.name) }, value)
    }

    override fun deserialize(decoder: Decoder): Any =
        requireNotNull(plain((decoder as JsonDecoder).decodeJsonElement())) { "null is no value of a non-null type" }

    private val Encoder.json: Json get() = (this as JsonEncoder).json

    private fun withWrittenKeys(map: Map<*, *>, json: Json): Map<String, Any?> {
        val written = map.mapKeys {
            json.writtenKey(requireNotNull(it.key) { "A key of a JSON object cannot be null" })
        }
        require(written.size == map.size) { "Two keys of a map are written alike, so one value would be lost" }
        return written
    }

    private fun Json.writtenKey(key: Any): String {
        if (key is String) return key
        val serializer = ownSerializerOf(key)
        // UUID, URI, BigDecimal and their like have no serializer, and their text is their standard form.
        if (serializer == null && key.javaClass.name.startsWith("java.") && key !is Iterable<*>) return key.toString()
        val written = encodeToJsonElement(
            MapSerializer(requireNotNull(serializer) { noSerializer(key.javaClass.name) }, Int.serializer()),
            mapOf(key to 0),
        )
        require(written is JsonObject) { "${key.javaClass.name} is no key of a JSON object: declare the map's type" }
        return written.keys.single()
    }

    private fun plain(element: JsonElement): Any? = when (element) {
        is JsonObject -> element.mapValues { plain(it.value) }
        is JsonArray -> element.map(::plain)
        JsonNull -> null
        is JsonPrimitive -> if (element.isString) element.content else element.booleanOrNull ?: number(element.content)
    }

    private fun number(text: String): Any =
        text.toIntOrNull() ?: text.toLongOrNull() ?: text.toBigIntegerOrNull() ?: text.toDouble()
}

/** The values of a generic class's arguments are written by their own classes too. */
@OptIn(ExperimentalSerializationApi::class)
@Suppress("UNCHECKED_CAST")
internal fun Json.ownSerializerOf(value: Any): KSerializer<Any>? {
    // A constant with a body has a class of its own.
    val type = if (value is Enum<*>) value.declaringJavaClass else value.javaClass
    return when {
        type == Any::class.java -> null

        type.typeParameters.isEmpty() -> serializersModule.serializerOrNull(type)

        else -> try {
            serializersModule.serializer(type.kotlin, type.typeParameters.map { AnySerializer.nullable }, false)
        } catch (unmarked: SerializationException) {
            null
        } as KSerializer<Any>?
    }
}
