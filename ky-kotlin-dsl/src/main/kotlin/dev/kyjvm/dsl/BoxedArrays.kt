package dev.kyjvm.dsl

import dev.kyjvm.internal.bridge.GenericType
import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.KSerializer
import kotlinx.serialization.builtins.ArraySerializer
import kotlinx.serialization.builtins.nullable
import kotlinx.serialization.modules.SerializersModule
import kotlinx.serialization.serializer
import java.lang.reflect.Type
import kotlin.reflect.KClass
import kotlin.reflect.KType
import kotlin.reflect.javaType

// A KType takes Array<Int> for IntArray, and both codecs would then make an array of the wrong class.

internal fun KType.holdsBoxedArray(): Boolean =
    (isGenericArray && argumentTypes.singleOrNull()?.kotlinClass?.javaPrimitiveType != null) ||
        argumentTypes.any { it.holdsBoxedArray() }

@OptIn(ExperimentalStdlibApi::class)
internal fun KType.exactJavaType(): Type = when {
    !holdsBoxedArray() -> javaType
    isGenericArray -> objectClass()
    else -> GenericType(objectClass(), arguments.map { it.type?.asArgument() ?: Any::class.java })
}

@OptIn(ExperimentalSerializationApi::class)
@Suppress("UNCHECKED_CAST")
internal fun SerializersModule.withBoxedArrays(type: KType): KSerializer<Any?> {
    if (!type.holdsBoxedArray()) return serializer(type)
    val arguments = type.argumentTypes.map(::withBoxedArrays)
    if (!type.isGenericArray) return serializer(checkNotNull(type.kotlinClass), arguments, type.isMarkedNullable)
    val array = ArraySerializer(type.objectClass().componentType.kotlin as KClass<Any>, arguments.single())
    return (if (type.isMarkedNullable) array.nullable else array) as KSerializer<Any?>
}

private val KType.kotlinClass: KClass<*>? get() = classifier as? KClass<*>
private val KType.argumentTypes: List<KType> get() = arguments.mapNotNull { it.type }
private val KType.isGenericArray: Boolean get() = kotlinClass?.java?.isArray == true && argumentTypes.isNotEmpty()

private fun KType.objectClass(): Class<*> = if (isGenericArray) {
    java.lang.reflect.Array.newInstance(argumentTypes.single().objectClass(), 0).javaClass
} else {
    kotlinClass?.javaObjectType ?: Any::class.java
}

private fun KType.asArgument(): Type = if (arguments.isEmpty()) objectClass() else exactJavaType()
