package dev.kyjvm.dsl

import dev.kyjvm.http.Body
import dev.kyjvm.json.JsonDocument
import dev.kyjvm.json.TypeRef
import dev.kyjvm.json.Validation
import dev.kyjvm.json.Validator
import dev.kyjvm.json.Violation
import kotlin.reflect.KType
import kotlin.reflect.typeOf

/** Requires the JSON to fit [T], and then applies the rules. */
public inline fun <reified T : Any> validator(noinline rules: RulesScope.(T) -> Unit = {}): Validator =
    validatorOf(typeOf<T>(), rules)

/** Runs without HTTP, on a value or on a [JsonDocument]. */
public inline fun <reified T> Validator.validate(value: T): Validation =
    validate(if (value is JsonDocument) value else Body.json(value, typeRef(typeOf<T>())), KotlinxCodec.create())

/** Collects every rule that does not hold. */
@KyDsl
public class RulesScope internal constructor() {
    internal val violations = mutableListOf<Violation>()

    /** As in `expect("$.age", "at least 18", user.age) { it >= 18 }`. */
    public fun <V> expect(path: String, expected: String, value: V, holds: (V) -> Boolean) {
        if (!holds(value)) violations += Violation.of(path, expected, value)
    }
}

@PublishedApi
@Suppress("UNCHECKED_CAST")
internal fun <T : Any> validatorOf(type: KType, rules: RulesScope.(T) -> Unit): Validator =
    Validator.of(typeRef(type) as TypeRef<T>) { value -> RulesScope().apply { rules(value) }.violations }
