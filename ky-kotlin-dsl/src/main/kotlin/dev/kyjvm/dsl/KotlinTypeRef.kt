package dev.kyjvm.dsl

import dev.kyjvm.json.TypeRef
import kotlin.reflect.KType

/** Keeps what a Java type loses, nullability above all, and is still a Java type to any other codec. */
internal class KotlinTypeRef(val kotlinType: KType) : TypeRef<Any?>(kotlinType.exactJavaType()) {
    override fun nullable(): Boolean = kotlinType.isMarkedNullable || super.nullable()
}

@PublishedApi
internal fun typeRef(type: KType): TypeRef<Any?> = KotlinTypeRef(type)
