package dev.kyjvm.dsl

import dev.kyjvm.KyClient
import dev.kyjvm.Pagination
import dev.kyjvm.http.Response
import dev.kyjvm.json.TypeRef
import kotlinx.coroutines.flow.Flow
import java.util.function.Consumer
import kotlin.reflect.KType
import kotlin.reflect.typeOf

/**
 * A cold flow of the items of pages that are JSON arrays. It follows `rel="next"` in each page's Link header, and
 * fetches a page only when the items before it have been collected.
 *
 * ```kotlin
 * val firstHundred = api.paginate<Repo>("repos").take(100).toList()
 * ```
 */
public inline fun <reified T : Any> KyClient.paginate(
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): Flow<T> = paginate<T>("GET", url, options)

/** A cold flow of the items of JSON arrays that the Link header chains, fetched with this [method] instead of GET. */
public inline fun <reified T : Any> KyClient.paginate(
    method: String,
    url: String,
    noinline options: OptionsScope.() -> Unit = {},
): Flow<T> = paginate(method, url, pagination<List<T>, T>({ it }), options)

/**
 * A cold flow of the items of the pages that the [pagination] describes. Each page is a GET of its own, with its own
 * retries and timeouts. It is fetched only when the items before it have been collected.
 */
public fun <P : Any, T : Any> KyClient.paginate(
    url: String,
    pagination: Pagination<P, T>,
    options: OptionsScope.() -> Unit = {},
): Flow<T> = paginate("GET", url, pagination, options)

/** A cold flow of the items of the pages that the [pagination] describes, fetched with this [method]. */
public fun <P : Any, T : Any> KyClient.paginate(
    method: String,
    url: String,
    pagination: Pagination<P, T>,
    options: OptionsScope.() -> Unit = {},
): Flow<T> = draft(method, url, options).pages(pagination).asFlow()

/**
 * Describes pages of the type [P], from which [items] takes the items. Unless the [rules] say otherwise, the Link
 * header names the next page, and there is no limit.
 *
 * ```kotlin
 * val users = api.paginate("users", pagination(Page::users) { cursor("after") { it.next } })
 * ```
 */
public inline fun <reified P : Any, T : Any> pagination(
    noinline items: (P) -> List<T>,
    noinline rules: PaginationScope<P, T>.() -> Unit = {},
): Pagination<P, T> = paginationOf(typeOf<P>(), items, rules)

/**
 * How a [Pagination] finds the next page, and when it stops. Of [cursor], [pageNumbers], [nextUrl] and [next], the last
 * one that you call counts.
 */
@KyDsl
public class PaginationScope<P : Any, T : Any> internal constructor(internal var pagination: Pagination<P, T>) {
    /** Ends the flow after this many pages. There is no limit by default. */
    public var maxPages: Long = Long.MAX_VALUE
        set(value) {
            pagination = pagination.withMaxPages(value)
            field = value
        }

    /** Ends the flow after this many items. There is no limit by default. */
    public var maxItems: Long = Long.MAX_VALUE
        set(value) {
            pagination = pagination.withMaxItems(value)
            field = value
        }

    /** Sends each page's cursor in this search parameter to get the next page, until a cursor is null or empty. */
    public fun cursor(searchParam: String, cursor: (P) -> String?) {
        pagination = pagination.withCursor(searchParam, cursor)
    }

    /** Sends the page's number in this search parameter, counted up from [first], until a page has no items. */
    public fun pageNumbers(searchParam: String, first: Int = 1) {
        pagination = pagination.withPageNumbers(searchParam, first)
    }

    /** Follows the URL that the function takes from each page, until it is null or empty. It may be relative. */
    public fun nextUrl(url: (P, Response) -> String?) {
        pagination = pagination.withNextUrl(url)
    }

    /** While [exists] holds for a page, gets the next one by repeating the first call with the [changes]. */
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
