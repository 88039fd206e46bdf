package dev.kyjvm.dsl

import dev.kyjvm.http.Body
import dev.kyjvm.json.JsonDocument
import dev.kyjvm.json.TypeRef
import dev.kyjvm.json.Validation
import dev.kyjvm.json.Validator
import dev.kyjvm.json.Violation
import kotlin.reflect.KType
import kotlin.reflect.typeOf

/**
 * Creates a validator that requires the JSON to fit [T], and then applies the [rules].
 *
 * ```kotlin
 * val adult = validator<User> { user -> expect("$.age", "at least 18", user.age) { it >= 18 } }
 * api.get<User>("me") { responseValidator = adult }
 * ```
 */
public inline fun <reified T : Any> validator(noinline rules: RulesScope.(T) -> Unit = {}): Validator =
    validatorOf(typeOf<T>(), rules)

/**
 * Checks a value without making a call. The default [KotlinxCodec] first writes it as JSON, unless it is a
 * [JsonDocument]. Violations are returned, not thrown.
 */
public inline fun <reified T> Validator.validate(value: T): Validation =
    validate(if (value is JsonDocument) value else Body.json(value, typeRef(typeOf<T>())), KotlinxCodec.create())

/**
 * The JSON that was found valid, as a [T]. Each call gives a new object.
 *
 * ```kotlin
 * val checked = validator<User>().validate(JsonDocument.of("{}"))
 * println(if (checked.valid) checked.value<User>().name else checked.violations)
 * ```
 *
 * @throws IllegalStateException if the result is not [valid]
 * @throws IllegalArgumentException if the JSON does not fit [T], which the validator then did not require
 */
public inline fun <reified T> Validation.value(): T = value(typeRef(typeOf<T>())) as T

/** The rules of a [validator]. A broken rule does not stop the later ones, so all violations are reported. */
@KyDsl
public class RulesScope internal constructor() {
    internal val violations = mutableListOf<Violation>()

    /**
     * Reports a violation at the [path], such as `$.age`, unless [holds] is true for the [value]. The text of
     * [expected] goes into messages, so it should not quote the value.
     */
    public fun <V> expect(path: String, expected: String, value: V, holds: (V) -> Boolean) {
        if (!holds(value)) violations += Violation.of(path, expected, value)
    }
}

@PublishedApi
@Suppress("UNCHECKED_CAST")
internal fun <T : Any> validatorOf(type: KType, rules: RulesScope.(T) -> Unit): Validator =
    Validator.of(typeRef(type) as TypeRef<T>) { value -> RulesScope().apply { rules(value) }.violations }
