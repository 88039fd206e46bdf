package dev.kyjvm.dsl

import dev.kyjvm.KyClient
import kotlin.reflect.KType
import kotlin.reflect.typeOf

/**
 * A function from a query cache's key to its call. A map in the key gives search parameters, and anything else one path
 * segment: `listOf("users", 7, mapOf("page" to 1))` is `GET users/7?page=1`.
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
