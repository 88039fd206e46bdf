package dev.kyjvm.dsl

import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.KSerializer
import kotlinx.serialization.PolymorphicSerializer
import kotlinx.serialization.Serializable
import kotlinx.serialization.descriptors.PolymorphicKind
import kotlinx.serialization.descriptors.StructureKind
import kotlinx.serialization.descriptors.elementNames
import kotlinx.serialization.json.Json
import kotlinx.serialization.json.JsonClassDiscriminator
import kotlinx.serialization.serializer
import java.lang.reflect.Modifier
import java.lang.reflect.ParameterizedType
import java.lang.reflect.Type
import java.lang.reflect.WildcardType

/** The serializer of a sealed or registered supertype, which adds the discriminator; null if the value has none. */
@OptIn(ExperimentalSerializationApi::class)
internal fun Json.baseSerializerOf(value: Any): KSerializer<Any>? {
    if (value is String || value is Number || value is Boolean) return null
    val own = ownSerializerOf(value)?.descriptor ?: return null
    val hasRoomForDiscriminator = own.kind == StructureKind.CLASS || own.kind == StructureKind.OBJECT
    if (!hasRoomForDiscriminator) return null
    val bases = supertypesOf(value.javaClass).mapNotNull { polymorphicSerializer(it, value) }
    val discriminators = bases.map { base ->
        base.descriptor.annotations.filterIsInstance<JsonClassDiscriminator>().firstOrNull()?.discriminator
    }
    require(discriminators.distinct().size <= 1) {
        "${value.javaClass.name} has supertypes with different discriminators: declare the one that is meant"
    }
    val writesItsOwn = (discriminators.firstOrNull() ?: configuration.classDiscriminator) in own.elementNames
    return bases.firstOrNull().takeUnless { writesItsOwn }
}

/** Whether a value of this type is meant to have a discriminator, so that its own class is no way to write it. */
internal fun namesPolymorphicBase(type: Type): Boolean = when (type) {
    is Class<*> -> type.componentType?.let(::namesPolymorphicBase)
        ?: (type.isMarked && Modifier.isAbstract(type.modifiers))

    is ParameterizedType -> namesPolymorphicBase(type.rawType) || type.actualTypeArguments.any(::namesPolymorphicBase)

    is WildcardType -> type.upperBounds.any(::namesPolymorphicBase)

    else -> false
}

@OptIn(ExperimentalSerializationApi::class)
private fun Json.polymorphicSerializer(base: Class<*>, value: Any): KSerializer<Any>? {
    @Suppress("UNCHECKED_CAST")
    val kotlinBase = (base as Class<Any>).kotlin
    if (serializersModule.getPolymorphic(kotlinBase, value) != null) return PolymorphicSerializer(kotlinBase)
    return if (base.isMarked) sealedSerializerOf(base) else null
}

/** A generic base is asked with Any for its arguments, which its subclasses' serializers do not use. */
@OptIn(ExperimentalSerializationApi::class)
@Suppress("UNCHECKED_CAST")
private fun Json.sealedSerializerOf(base: Class<Any>): KSerializer<Any>? {
    val serializer = serializersModule.serializer(base.kotlin, base.typeParameters.map { AnySerializer }, false)
    return serializer.takeIf { it.descriptor.kind == PolymorphicKind.SEALED } as KSerializer<Any>?
}

internal val Class<*>.isMarked: Boolean get() = isAnnotationPresent(Serializable::class.java)

/** The nearest first. */
private fun supertypesOf(type: Class<*>): List<Class<*>> {
    val direct = listOfNotNull(type.superclass) + type.interfaces
    return (direct + direct.flatMap(::supertypesOf)).distinct()
}
