package dev.kyjvm.dsl

import dev.kyjvm.KyClient
import dev.kyjvm.Pagination
import dev.kyjvm.http.Response
import dev.kyjvm.json.TypeRef
import kotlinx.coroutines.flow.Flow
import java.util.function.Consumer
import kotlin.reflect.KType
import kotlin.reflect.typeOf

/** The items of pages that are JSON arrays and name the next in their Link header. */
public inline fun <reified T : Any> KyClient.paginate(
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): Flow<T> = paginate<T>("GET", url, options)

public inline fun <reified T : Any> KyClient.paginate(
    method: String,
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): Flow<T> = paginate(method, url, pagination<List<T>, T>({ it }), options)

/** A cold flow of items, which fetches a page only when the items before it were taken. */
public fun <P : Any, T : Any> KyClient.paginate(
    url: String,
    pagination: Pagination<P, T>,
    options: OptionsScope.() -> Unit = {},
): Flow<T> = paginate("GET", url, pagination, options)

public fun <P : Any, T : Any> KyClient.paginate(
    method: String,
    url: String,
    pagination: Pagination<P, T>,
    options: OptionsScope.() -> Unit = {},
): Flow<T> = draft(method, url, options).pages(pagination).asFlow()

/** Describes pages of type [P], as in `pagination(UserPage::users) { cursor("after") { it.next } }`. */
public inline fun <reified P : Any, T : Any> pagination(
    noinline items: (P) -> List<T>,
    noinline rules: PaginationScope<P, T>.() -> Unit = {},
): Pagination<P, T> = paginationOf(typeOf<P>(), items, rules)

/** [Pagination] describes each rule. */
@KyDsl
public class PaginationScope<P : Any, T : Any> internal constructor(internal var pagination: Pagination<P, T>) {
    public var maxPages: Long = Long.MAX_VALUE
        set(value) {
            pagination = pagination.withMaxPages(value)
            field = value
        }

    public var maxItems: Long = Long.MAX_VALUE
        set(value) {
            pagination = pagination.withMaxItems(value)
            field = value
        }

    public fun cursor(searchParam: String, cursor: (P) -> String?) {
        pagination = pagination.withCursor(searchParam, cursor)
    }

    public fun pageNumbers(searchParam: String, first: Int = 1) {
        pagination = pagination.withPageNumbers(searchParam, first)
    }

    public fun nextUrl(url: (P, Response) -> String?) {
        pagination = pagination.withNextUrl(url)
    }

    /** While [exists] holds for a page, the first call is repeated with the [changes]. */
    public fun next(exists: (P, Response) -> Boolean, changes: OptionsScope.(P, Response) -> Unit) {
        pagination = pagination.withNext { page, response ->
            if (exists(page, response)) Consumer { OptionsScope(it).changes(page, response) } else null
        }
    }
}

@PublishedApi
@Suppress("UNCHECKED_CAST")
internal fun <P : Any, T : Any> paginationOf(
    type: KType,
    items: (P) -> List<T>,
    rules: PaginationScope<P, T>.() -> Unit,
): Pagination<P, T> = PaginationScope(Pagination.of<P, T>(typeRef(type) as TypeRef<P>, items)).apply(rules).pagination
