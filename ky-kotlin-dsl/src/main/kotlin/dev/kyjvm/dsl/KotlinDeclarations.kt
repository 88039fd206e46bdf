package dev.kyjvm.dsl

import dev.kyjvm.internal.bridge.api.Nullability
import dev.kyjvm.internal.bridge.api.ValueClasses
import java.lang.invoke.MethodType
import java.lang.reflect.Method
import java.util.Collections
import java.util.WeakHashMap
import kotlin.metadata.KmClass
import kotlin.metadata.KmClassifier
import kotlin.metadata.KmFunction
import kotlin.metadata.KmType
import kotlin.metadata.KmValueParameter
import kotlin.metadata.isNullable
import kotlin.metadata.isSuspend
import kotlin.metadata.jvm.KotlinClassMetadata
import kotlin.metadata.jvm.signature

/** Reads what only Kotlin's metadata says of an interface. Each function gives null for one that is written in Java. */
internal object KotlinDeclarations {
    private val classes = Collections.synchronizedMap(WeakHashMap<Class<*>, KmClass>())

    fun ofResult(method: Method): Nullability? = functionOf(method)?.returnType?.let(::Declared)

    fun ofParameter(method: Method, index: Int): Nullability? = parameterOf(method, index)?.type?.let(::Declared)

    fun nameOf(method: Method, index: Int): String? = parameterOf(method, index)?.name

    fun ofParent(child: Class<*>, parent: Class<*>): Nullability? = classOf(child)?.supertypes?.find {
        it.className ==
            parent.name
    }?.let(::Declared)

    fun valueClassOf(method: Method, index: Int): Class<*>? = parameterOf(method, index)?.type?.asValueClass(method)

    fun returnsValueClass(method: Method): Boolean = functionOf(method)?.returnType?.asValueClass(method) != null

    private val KmType.className: String?
        get() = (classifier as? KmClassifier.Class)?.name?.replace('.', '$')?.replace('/', '.')

    private fun KmType.asValueClass(user: Method): Class<*>? = try {
        className?.let { Class.forName(it, false, user.declaringClass.classLoader) }?.takeIf(ValueClasses::isOne)
    } catch (mappedToJava: ClassNotFoundException) {
        // Such as kotlin.Int.
        null
    }

    private fun parameterOf(method: Method, index: Int): KmValueParameter? {
        val function = functionOf(method) ?: return null
        val receivers = method.parameterCount - function.valueParameters.size - if (function.isSuspend) 1 else 0
        return function.valueParameters.getOrNull(index - receivers)
    }

    private fun functionOf(method: Method): KmFunction? {
        val descriptor = MethodType.methodType(method.returnType, method.parameterTypes).toMethodDescriptorString()
        return classOf(method.declaringClass)?.functions?.find {
            it.signature?.name == method.name && it.signature?.descriptor == descriptor
        }
    }

    /** Leniently, since the user's compiler may be newer than this library. */
    private fun classOf(type: Class<*>): KmClass? = classes[type] ?: run {
        val metadata = type.getAnnotation(Metadata::class.java)?.let(KotlinClassMetadata::readLenient)
        (metadata as? KotlinClassMetadata.Class)?.kmClass?.also { classes[type] = it }
    }

    private class Declared(private val type: KmType) : Nullability {
        override fun allowsNull(): Boolean = type.isNullable

        override fun ofArgument(index: Int): Nullability =
            type.arguments.getOrNull(index)?.type?.let(::Declared) ?: Nullability.NONE
    }
}
