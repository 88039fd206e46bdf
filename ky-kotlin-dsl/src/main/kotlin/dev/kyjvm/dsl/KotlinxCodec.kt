package dev.kyjvm.dsl

import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.json.JsonCodec
import dev.kyjvm.json.JsonPathException
import dev.kyjvm.json.TypeRef
import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.KSerializer
import kotlinx.serialization.MissingFieldException
import kotlinx.serialization.builtins.nullable
import kotlinx.serialization.json.Json
import kotlinx.serialization.modules.overwriteWith
import kotlinx.serialization.serializerOrNull
import java.io.IOException
import kotlin.reflect.typeOf

/** JSON through kotlinx.serialization, the default for Kotlin calls. */
public class KotlinxCodec private constructor(given: Json) : JsonCodec {
    private val json = Json(given) { serializersModule = jdkSerializers overwriteWith given.serializersModule }

    override fun write(value: Any?, type: TypeRef<*>, request: Request): ByteArray {
        val text = try {
            json.encodeToString(serializerOf(type), value)
        } catch (failure: IllegalArgumentException) {
            // mapOf("a" to 1, "b" to "c") is declared with types that have no serializer, though its values do.
            if (value !is Map<*, *> && value !is Collection<*>) throw failure
            json.encodeToString(AnySerializer, value)
        }
        return text.encodeToByteArray()
    }

    @OptIn(ExperimentalSerializationApi::class)
    @Throws(IOException::class)
    override fun read(json: ByteArray, type: TypeRef<*>, response: Response): Any? {
        val serializer = serializerOf(type)
        val text = json.decodeToString()
        if (!this.json.configuration.isLenient) checkBareWords(text)
        try {
            return this.json.decodeFromString(serializer, text)
        } catch (failure: IllegalArgumentException) {
            // The message quotes the input, which may hold a token, so only its path and missing names are kept.
            val path = failure.message.orEmpty().substringBefore('\n').substringAfterLast(AT_PATH, "$").trim()
            val missing = (failure as? MissingFieldException)?.missingFields
            throw JsonPathException(path, missing?.let { "$it missing" } ?: "the JSON is malformed or does not fit")
        }
    }

    @Suppress("UNCHECKED_CAST")
    private fun serializerOf(type: TypeRef<*>): KSerializer<Any?> {
        val module = json.serializersModule
        val serializer = when {
            type is KotlinTypeRef && type.kotlinType == typeOf<Map<*, *>>() -> untypedMapSerializer
            type is KotlinTypeRef && type.kotlinType == typeOf<List<*>>() -> untypedListSerializer
            type is KotlinTypeRef -> module.serializerOrNull(type.kotlinType)
            type.type() == Map::class.java -> untypedMapSerializer
            type.type() == List::class.java -> untypedListSerializer
            else -> module.serializerOrNull(type.type())?.nullable
        }
        return requireNotNull(serializer) { noSerializer(type) } as KSerializer<Any?>
    }

    public companion object {
        private const val AT_PATH = " at path: "

        @OptIn(ExperimentalSerializationApi::class)
        private val default = KotlinxCodec(
            Json {
                ignoreUnknownKeys = true
                encodeDefaults = true
                // The pipeline has refused what is too deep, with one limit for every codec.
                maxNestingDepth = Int.MAX_VALUE
            },
        )

        /** Ignores unknown properties, writes defaults. Mark `java.time` and `Optional` properties `@Contextual`. */
        public fun create(): KotlinxCodec = default

        /** Uses your Json as it is configured. */
        public fun of(json: Json): KotlinxCodec = KotlinxCodec(json)
    }
}

internal fun noSerializer(type: Any): String =
    "There is no serializer for $type: mark the class @Serializable and apply the serialization plugin, or set a codec"
