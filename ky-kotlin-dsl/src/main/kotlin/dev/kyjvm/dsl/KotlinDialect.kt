package dev.kyjvm.dsl

import dev.kyjvm.Options
import dev.kyjvm.internal.bridge.api.DeclaredType
import dev.kyjvm.internal.bridge.api.Dialect
import dev.kyjvm.internal.bridge.api.Interfaces
import dev.kyjvm.internal.bridge.api.Nullability
import dev.kyjvm.json.JsonCodec
import dev.kyjvm.json.TypeRef
import java.lang.reflect.Method
import java.util.function.BiConsumer
import kotlin.jvm.internal.Reflection
import kotlin.reflect.KType
import kotlin.reflect.KTypeProjection

/** Gives interfaces kotlinx.serialization, Kotlin's nullability and names, and a block of options. */
internal object KotlinDialect : Dialect() {
    val interfaces = Interfaces(this)

    override fun codec(): JsonCodec = KotlinxCodec.create()

    override fun typeRef(type: DeclaredType): TypeRef<*> = KotlinTypeRef(type.asKType())

    /** A class has one serializer for both directions. A container may be written by its items' own classes. */
    override fun checkWritable(codec: JsonCodec, type: TypeRef<*>) {
        if (codec is KotlinxCodec && type.type() is Class<*>) codec.checkReadable(type)
    }

    @Suppress("UNCHECKED_CAST")
    override fun ownOptionsEditor(type: DeclaredType): BiConsumer<Any, Options.Builder>? {
        if (type.raw != Function1::class.java || type.argument(0).raw != OptionsScope::class.java) return null
        return BiConsumer { block, options -> (block as OptionsScope.() -> Unit)(OptionsScope(options)) }
    }

    override fun ofResult(method: Method): Nullability = KotlinDeclarations.ofResult(method) ?: super.ofResult(method)

    override fun ofParameter(method: Method, index: Int): Nullability =
        KotlinDeclarations.ofParameter(method, index) ?: super.ofParameter(method, index)

    override fun ofParent(child: Class<*>, parent: Class<*>): Nullability =
        KotlinDeclarations.ofParent(child, parent) ?: super.ofParent(child, parent)

    override fun valueClassOf(method: Method, index: Int): Class<*>? = KotlinDeclarations.valueClassOf(method, index)

    override fun returnsValueClass(method: Method): Boolean = KotlinDeclarations.returnsValueClass(method)

    override fun nameOf(method: Method, index: Int): String? =
        KotlinDeclarations.nameOf(method, index) ?: super.nameOf(method, index)
}

/** These are the functions that `typeOf` is compiled to, so the result equals that of a direct call. */
private fun DeclaredType.asKType(): KType {
    val count = if (raw.isArray) arguments.size else raw.typeParameters.size
    val projections = Array(count) { index ->
        val argument = arguments.getOrNull(index)?.takeIf { it !== DeclaredType.ANY }
        if (argument == null) KTypeProjection.STAR else KTypeProjection.invariant(argument.asKType())
    }
    return if (nullable) Reflection.nullableTypeOf(raw, *projections) else Reflection.typeOf(raw, *projections)
}
