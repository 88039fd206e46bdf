package dev.kyjvm.dsl

import dev.kyjvm.internal.bridge.Unbound
import kotlinx.serialization.KSerializer
import kotlinx.serialization.SerializationException
import kotlinx.serialization.builtins.nullable
import kotlinx.serialization.descriptors.PrimitiveKind
import kotlinx.serialization.descriptors.PrimitiveSerialDescriptor
import kotlinx.serialization.encoding.Decoder
import kotlinx.serialization.encoding.Encoder
import kotlinx.serialization.modules.SerializersModule
import kotlinx.serialization.modules.SerializersModuleBuilder
import java.time.DateTimeException
import java.time.Duration
import java.time.Instant
import java.time.LocalDate
import java.time.LocalDateTime
import java.time.LocalTime
import java.time.OffsetDateTime
import java.time.OffsetTime
import java.time.Period
import java.time.YearMonth
import java.time.ZonedDateTime
import java.time.format.DateTimeFormatter
import java.util.Optional

/** Contextual serializers for the JDK types that kotlinx.serialization lacks. */
internal val jdkSerializers = SerializersModule {
    contextual(Any::class, AnySerializer)
    contextual(Optional::class) { arguments -> OptionalSerializer(arguments.firstOrNull() ?: AnySerializer) }
    iso(Instant::parse)
    iso(Duration::parse)
    iso(Period::parse)
    iso(YearMonth::parse)
    iso(LocalDate::parse)
    // toString() drops zero seconds, which RFC 3339 requires.
    iso(LocalTime::parse, DateTimeFormatter.ISO_LOCAL_TIME::format)
    iso(LocalDateTime::parse, DateTimeFormatter.ISO_LOCAL_DATE_TIME::format)
    iso(OffsetTime::parse, DateTimeFormatter.ISO_OFFSET_TIME::format)
    iso(OffsetDateTime::parse, DateTimeFormatter.ISO_OFFSET_DATE_TIME::format)
    iso(ZonedDateTime::parse, DateTimeFormatter.ISO_OFFSET_DATE_TIME::format)
}

private inline fun <reified T : Any> SerializersModuleBuilder.iso(
    noinline parse: (String) -> T,
    noinline format: (T) -> String = {
        it.toString()
    },
) = contextual(T::class, IsoSerializer(T::class.java.name, parse, format))

private class IsoSerializer<T>(
    private val name: String,
    private val parse: (String) -> T,
    private val format: (T) -> String,
) : KSerializer<T> {
    override val descriptor = PrimitiveSerialDescriptor(name, PrimitiveKind.STRING)

    override fun serialize(encoder: Encoder, value: T) = encoder.encodeString(format(value))

    override fun deserialize(decoder: Decoder): T {
        val text = try {
            decoder.decodeString()
        } catch (failure: SerializationException) {
            val advice = Unbound.advising("an ISO 8601 string (for epoch seconds or milliseconds, read a Long)")
            throw SerializationException(failure.message, advice)
        }
        return try {
            parse(text)
        } catch (failure: DateTimeException) {
            throw SerializationException("a text is no ISO 8601 $name", failure)
        }
    }
}

internal class OptionalSerializer(content: KSerializer<*>) : KSerializer<Optional<*>> {
    @Suppress("UNCHECKED_CAST")
    private val orNull = (content as KSerializer<Any>).nullable

    override val descriptor = orNull.descriptor

    override fun serialize(encoder: Encoder, value: Optional<*>) =
        encoder.encodeSerializableValue(orNull, value.orElse(null))

    override fun deserialize(decoder: Decoder): Optional<*> =
        Optional.ofNullable(decoder.decodeSerializableValue(orNull))
}
