package dev.kyjvm.dsl

import kotlinx.serialization.DeserializationStrategy
import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.descriptors.SerialDescriptor
import kotlinx.serialization.encoding.AbstractDecoder
import kotlinx.serialization.encoding.CompositeDecoder
import kotlinx.serialization.modules.SerializersModule

/**
 * Lets a serializer start, to see what it asks for. Its descriptor would not do: a serializer that transforms its input
 * shows the descriptor of what it makes, not of what it takes.
 *
 * @param answers what it is given for the elements before the [wanted] one, such as a map's key or a subtype's name
 */
@OptIn(ExperimentalSerializationApi::class)
internal class SerializerProbe(
    serializer: DeserializationStrategy<*>,
    override val serializersModule: SerializersModule,
    private val wanted: Int = 0,
    private val answers: Any? = null,
) : AbstractDecoder() {
    /** It reads an array or an object, element by element. */
    var entersStructure = false
        private set

    /** The serializer to which it hands the wanted element, or its whole input. */
    var delegate: DeserializationStrategy<*>? = null
        private set

    /** It reads that as a primitive. */
    var readsPrimitive = false
        private set

    private var index = if (answers == null) wanted - 1 else -1

    init {
        runCatching { serializer.deserialize(this) }
    }

    override fun beginStructure(descriptor: SerialDescriptor): CompositeDecoder = also { entersStructure = true }

    override fun decodeElementIndex(descriptor: SerialDescriptor): Int = if (index < wanted) ++index else throw Seen()

    override fun decodeValue(): Any {
        if (answers != null && index < wanted) return answers
        readsPrimitive = true
        throw Seen()
    }

    override fun <T> decodeSerializableValue(deserializer: DeserializationStrategy<T>): T {
        @Suppress("UNCHECKED_CAST")
        if (answers != null && index < wanted) return answers as T
        delegate = delegate ?: deserializer
        throw Seen()
    }

    private class Seen : Throwable(null, null, false, false)
}
