package dev.kyjvm.dsl

import dev.kyjvm.KyClient
import dev.kyjvm.internal.bridge.QueryKey
import kotlin.reflect.KType
import kotlin.reflect.typeOf

/**
 * Creates a function that turns a query cache's key into a GET, and reads the reply as a [T]. A map in the key gives
 * search parameters, and a single value gives one encoded path segment.
 *
 * ```kotlin
 * val load = api.queryFunction<User>()
 * val user = load(listOf("users", 7, mapOf("fields" to "name"))) // GET users/7?fields=name
 * ```
 *
 * The function throws an `IllegalArgumentException` if the key has no segment, or one that is null or a collection.
 */
public inline fun <reified T> KyClient.queryFunction(
    noinline options: OptionsScope.() -> Unit = {},
): suspend (key: List<Any?>) -> T = { key -> callByKey(key, typeOf<T>(), options) as T }

@PublishedApi
internal suspend fun KyClient.callByKey(key: List<Any?>, type: KType, options: OptionsScope.() -> Unit): Any? {
    val query = QueryKey(key)
    return callAs("GET", query.template(), type) {
        query.fill(builder)
        options()
    }
}
