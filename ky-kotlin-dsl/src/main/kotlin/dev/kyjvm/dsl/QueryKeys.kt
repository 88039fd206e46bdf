package dev.kyjvm.dsl

import dev.kyjvm.KyClient
import kotlin.reflect.KType
import kotlin.reflect.typeOf

/**
 * Creates a function that turns a query cache's key into a GET, and reads the reply as a [T]. A map in the key gives
 * search parameters, and anything else gives one encoded path segment.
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
    val segments = key.filter { it !is Map<*, *> }
    require(segments.isNotEmpty() && segments.none { it == null || it is Collection<*> }) {
        "A key needs at least one path segment, and none may be null or a collection"
    }
    return callAs("GET", segments.indices.joinToString("/") { "{key$it}" }, type) {
        segments.forEachIndexed { index, segment -> pathParam("key$index", checkNotNull(segment)) }
        key.filterIsInstance<Map<*, *>>().forEach { it.forEach { (name, value) -> searchParam("$name", value) } }
        options()
    }
}
