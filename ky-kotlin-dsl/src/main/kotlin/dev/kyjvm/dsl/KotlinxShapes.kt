package dev.kyjvm.dsl

import dev.kyjvm.internal.bridge.Shape
import kotlinx.serialization.DeserializationStrategy
import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.InternalSerializationApi
import kotlinx.serialization.builtins.serializer
import kotlinx.serialization.descriptors.PolymorphicKind
import kotlinx.serialization.descriptors.SerialDescriptor
import kotlinx.serialization.descriptors.SerialKind
import kotlinx.serialization.descriptors.StructureKind
import kotlinx.serialization.descriptors.elementNames
import kotlinx.serialization.internal.GeneratedSerializer
import kotlinx.serialization.json.Json
import kotlinx.serialization.json.JsonClassDiscriminator
import kotlinx.serialization.json.JsonNames
import java.util.Optional
import java.util.concurrent.ConcurrentHashMap

private val PRIMITIVES: Map<DeserializationStrategy<*>, Shape> = mapOf(
    String.serializer() to Shape.STRING,
    Boolean.serializer() to Shape.BOOLEAN,
    Byte.serializer() to Shape.BYTE,
    Short.serializer() to Shape.SHORT,
    Int.serializer() to Shape.INT,
    Long.serializer() to Shape.LONG,
    Float.serializer() to Shape.FLOAT,
    Double.serializer() to Shape.DOUBLE,
    UByte.serializer() to Shape.unsigned(Byte.SIZE_BITS),
    UShort.serializer() to Shape.unsigned(Short.SIZE_BITS),
    UInt.serializer() to Shape.unsigned(Int.SIZE_BITS),
    ULong.serializer() to Shape.unsigned(Long.SIZE_BITS),
)

@OptIn(ExperimentalSerializationApi::class)
private val BUILT_IN = PRIMITIVES.mapKeys { it.key.descriptor.serialName }

/** Describes types by their serializers. */
@OptIn(ExperimentalSerializationApi::class, InternalSerializationApi::class)
internal class KotlinxShapes(private val json: Json) {
    private val classes = ConcurrentHashMap<List<Any>, Shape>()

    fun slot(serializer: DeserializationStrategy<*>): Shape.Slot =
        Shape.Slot(serializer.descriptor.isNullable || takesNull(serializer)) { shape(serializer) }

    private fun shape(serializer: DeserializationStrategy<*>): Shape {
        // One that is written by hand may take what neither its descriptor nor its first steps show.
        if (!isPredictable(serializer)) return opaque(serializer)
        val descriptor = serializer.descriptor
        val probe = SerializerProbe(serializer, json.serializersModule)
        if (!probe.entersStructure) {
            probe.delegate?.let { return shape(it) }
            val builtIn =
                builtIn(descriptor) ?: descriptor.takeIf { it.isInline }?.let { builtIn(it.getElementDescriptor(0)) }
            return builtIn?.takeIf {
                probe.readsPrimitive && (descriptor.isInline || serializer in PRIMITIVES)
            } ?: opaque(serializer)
        }
        return when (descriptor.kind) {
            StructureKind.LIST -> Shape.array(element(serializer, 0))
            StructureKind.MAP -> Shape.map(element(serializer, 1, answers = Unit))
            StructureKind.CLASS, StructureKind.OBJECT -> knownClass(serializer)
            is PolymorphicKind -> union(serializer)
            else -> opaque(serializer)
        }
    }

    private fun element(owner: DeserializationStrategy<*>, index: Int, answers: Any? = null): Shape.Slot {
        val descriptor = owner.descriptor.getElementDescriptor(index)
        val probe = SerializerProbe(owner, json.serializersModule, index, answers)
        val delegate = probe.delegate ?: return Shape.Slot(descriptor.isNullable) { builtIn(descriptor) ?: Shape.ANY }
        return if (descriptor.isNullable) Shape.Slot(true) { shape(delegate) } else slot(delegate)
    }

    /**
     * Descriptors would not do as keys: those of two classes are equal if their names and their properties' types are.
     */
    private fun knownClass(serializer: DeserializationStrategy<*>): Shape {
        if (serializer !is GeneratedSerializer<*>) return ofClass(serializer)
        return classes.getOrPut(listOf(serializer.javaClass) + serializer.typeParametersSerializers()) {
            ofClass(serializer)
        }
    }

    private fun ofClass(serializer: DeserializationStrategy<*>): Shape = with(serializer.descriptor) {
        val configuration = json.configuration
        val properties = elementNames.mapIndexed { index, name ->
            val aliases = getElementAnnotations(index).filterIsInstance<JsonNames>().flatMap { it.names.asList() }
            val isOptional = isElementOptional(index) ||
                (getElementDescriptor(index).isNullable && !configuration.explicitNulls)
            val own = configuration.namingStrategy?.serialNameForJson(this, index, name) ?: name
            Shape.Property(listOf(own) + aliases, !isOptional, element(serializer, index))
        }
        Shape.`object`(properties, false)
    }

    private fun union(serializer: DeserializationStrategy<*>): Shape {
        val own = serializer.descriptor.annotations.filterIsInstance<JsonClassDiscriminator>().firstOrNull()
        return Shape.union(
            own?.discriminator ?: json.configuration.classDiscriminator,
            { name ->
                Optional.ofNullable(SerializerProbe(serializer, json.serializersModule, 1, name).delegate).map(::shape)
            },
            { json.bind(serializer, it) },
        )
    }

    private fun opaque(serializer: DeserializationStrategy<*>): Shape {
        val name = serializer.descriptor.serialName.substringAfterLast('.').removeSuffix("?")
        val expected = if (serializer.descriptor.kind == SerialKind.ENUM) "a value of $name" else "a valid $name"
        return Shape.opaque(expected) { json.bind(serializer, it) }
    }

    private fun builtIn(descriptor: SerialDescriptor) = BUILT_IN[descriptor.serialName.removeSuffix("?")]

    // A serializer that is only meant for writing may throw an Error, as TODO() does.
    private fun takesNull(serializer: DeserializationStrategy<*>): Boolean =
        runCatching { json.bind(serializer, "null".toByteArray()) }.isSuccess

    private fun isPredictable(serializer: DeserializationStrategy<*>): Boolean = serializer is GeneratedSerializer<*> ||
        serializer is OptionalSerializer ||
        serializer.javaClass.name.startsWith("kotlinx.serialization.")
}
