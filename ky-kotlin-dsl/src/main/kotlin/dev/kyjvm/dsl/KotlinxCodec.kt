package dev.kyjvm.dsl

import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.bridge.Dependencies
import dev.kyjvm.internal.bridge.TypeReader
import dev.kyjvm.json.JsonCodec
import dev.kyjvm.json.TypeRef
import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.KSerializer
import kotlinx.serialization.builtins.nullable
import kotlinx.serialization.json.Json
import kotlinx.serialization.modules.overwriteWith
import kotlinx.serialization.serializerOrNull
import java.io.IOException
import java.util.concurrent.ConcurrentHashMap
import kotlin.reflect.typeOf

/**
 * JSON through kotlinx.serialization, the default for Kotlin calls. It is thread-safe. A class needs `@Serializable`:
 * one without a serializer is an `IllegalArgumentException`.
 *
 * ```kotlin
 * val api = ky.create { codec = KotlinxCodec.of(Json { explicitNulls = false }) }
 * ```
 */
public class KotlinxCodec private constructor(given: Json) : JsonCodec {
    private val json = Json(given) { serializersModule = jdkSerializers overwriteWith given.serializersModule }

    private val strictJson by lazy { Json(json) { ignoreUnknownKeys = false } }
    private val shapes = KotlinxShapes(json)
    private val readers = ConcurrentHashMap<Any, TypeReader>()

    @OptIn(ExperimentalSerializationApi::class)
    private val isLenient = with(json.configuration) {
        isLenient || coerceInputValues || useArrayPolymorphism || allowStructuredMapKeys ||
            allowSpecialFloatingPointValues || allowTrailingComma || allowsComments()
    }

    override fun write(value: Any?, type: TypeRef<*>, request: Request): ByteArray {
        val text = try {
            json.encodeToString(writerOf(value, type), value)
        } catch (failure: IllegalArgumentException) {
            // mapOf("a" to 1, "b" to "c") is declared with types that have no serializer, though its values do.
            val isContainer = value is Map<*, *> || value is Collection<*> || value is Array<*>
            if (!isContainer || namesPolymorphicBase(type.type())) throw failure
            json.encodeToString(AnySerializer, value)
        }
        return text.encodeToByteArray()
    }

    @Throws(IOException::class)
    override fun read(json: ByteArray, type: TypeRef<*>, response: Response): Any? =
        readerOf(type).read(json, TypeReader.Mode.CHECKED)

    @Throws(IOException::class)
    override fun readStrictly(json: ByteArray, type: TypeRef<*>, response: Response): Any? =
        readerOf(type).read(json, TypeReader.Mode.STRICT)

    @Throws(IOException::class)
    override fun readUnchecked(json: ByteArray, type: TypeRef<*>, response: Response): Any? =
        readerOf(type).read(json, TypeReader.Mode.UNCHECKED)

    override fun checkReadable(type: TypeRef<*>) {
        readerOf(type)
    }

    private fun readerOf(type: TypeRef<*>) = readers.getOrPut((type as? KotlinTypeRef)?.kotlinType ?: type.type()) {
        val serializer = serializerOf(type)
        val binder = TypeReader.Binder { bytes, mode ->
            (if (mode == TypeReader.Mode.STRICT && isLenient) strictJson else json).bind(serializer, bytes)
        }
        TypeReader(shapes.slot(serializer), binder, isLenient, true)
    }

    /** A whole body that is declared as Any is written by its own class, and so without a discriminator. */
    @Suppress("UNCHECKED_CAST")
    private fun writerOf(value: Any?, type: TypeRef<*>): KSerializer<Any?> {
        val hasBase = value != null && type.type() == Any::class.java && json.baseSerializerOf(value) != null
        return if (hasBase) json.ownSerializerOf(checkNotNull(value)) as KSerializer<Any?> else serializerOf(type)
    }

    @Suppress("UNCHECKED_CAST")
    private fun serializerOf(type: TypeRef<*>): KSerializer<Any?> {
        val module = json.serializersModule
        val serializer = when {
            type is KotlinTypeRef && type.kotlinType == typeOf<Map<*, *>>() -> untypedMapSerializer
            type is KotlinTypeRef && type.kotlinType == typeOf<List<*>>() -> untypedListSerializer
            type is KotlinTypeRef && type.kotlinType.holdsBoxedArray() -> module.withBoxedArrays(type.kotlinType)
            type is KotlinTypeRef -> module.serializerOrNull(type.kotlinType)
            type.type() == Map::class.java -> untypedMapSerializer
            type.type() == List::class.java -> untypedListSerializer
            else -> module.serializerOrNull(type.type())?.nullable
        }
        return requireNotNull(serializer) { noSerializer(type) } as KSerializer<Any?>
    }

    /** Gives the default codec, or one for your own [Json]. */
    public companion object {
        // Lazy, since a failure in a static initializer would come out bare from the second call on.
        private val default by lazy {
            Dependencies.explaining {
                KotlinxCodec(
                    Json {
                        ignoreUnknownKeys = true
                        encodeDefaults = true
                        // The pipeline has refused what is too deep, with one limit for every codec.
                        liftNestingLimit()
                    },
                )
            }
        }

        /**
         * The shared default codec. It ignores unknown properties, and writes properties that have their default value.
         * Mark properties of `java.time` and `Optional` types as `@Contextual`.
         */
        public fun create(): KotlinxCodec = default

        /**
         * Uses your [Json] as it is configured. Serializers for `java.time` and `Optional` are added where it has none.
         * Keep the codec for many calls, since it caches what it learns of each type.
         */
        public fun of(json: Json): KotlinxCodec = Dependencies.explaining { KotlinxCodec(json) }
    }
}

internal fun noSerializer(type: Any): String =
    "There is no serializer for $type: mark the class @Serializable and apply the serialization plugin, or set a codec"
