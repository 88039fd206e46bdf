package dev.kyjvm.internal.read.pages

import dev.kyjvm.KyException
import dev.kyjvm.Options
import dev.kyjvm.http.Headers
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.http.Url
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.CallSpec
import dev.kyjvm.internal.options.Layers
import dev.kyjvm.internal.options.RequestSettings
import dev.kyjvm.internal.request.PageLink
import kotlinx.coroutines.flow.update
import java.util.function.Consumer

/** Makes the call for a further page from the first call: by changing its options, or by following a link. */
internal class PageCalls(private val first: CallSpec, private val loops: LoopGuard) {
    private val ownHeaders = first.options[RequestSettings.OWN_HEADERS]

    /** The URL of the first page. Its origin is the one that may get credentials. */
    private var home: Url? = null

    fun withChanges(changes: Consumer<Options.Builder>): CallSpec {
        val options = first.options.toBuilder()
        changes.accept(options)
        // These are still the first call's options, so its headers keep their rank.
        Layers.of(options).edit { it.update(RequestSettings.OWN_HEADERS) { added -> ownHeaders + added } }
        return first.with(options.build())
    }

    /** Follows the page's own link, or else its Link header. Null where there is no further page. */
    fun forLink(ownLink: String?, call: CallContext, response: Response): CallSpec? {
        val target = targetOf(ownLink, call, response) ?: return null
        val start = home ?: call.request().url()
        home = start
        loops.requireNewUrl(call, response, target)

        val clientsSearch = first.client.options()[RequestSettings.SEARCH]
        val ownSearch = first.options[RequestSettings.SEARCH] - clientsSearch.toSet()
        val hasLeftHome = call.foreignLink != null || response.url().origin() != start.origin()
        val link = PageLink(target, start, hasLeftHome, ownSearch)

        // A redirect may have turned a POST into a GET.
        val method = response.request().method()
        val keepsBody = method == first.method
        if (link.foreign && keepsBody && response.request().body() != null) {
            throw KyException("the next page is on another origin, which must not get this request's body", call, null)
        }
        var options = if (first.input is Request) withPartsOf(first.input) else first.options
        if (!keepsBody) options = options.toBuilder().body(null).removeHeader("Content-Type").build()
        return CallSpec(first.client, method, link, options, first.moduleCodec)
    }

    private fun targetOf(ownLink: String?, call: CallContext, response: Response): Url? = try {
        val link = ownLink ?: LinkHeader.next(response.headers().values("Link"))
        if (link.isNullOrEmpty()) null else response.url().resolve(link)
    } catch (malformed: IllegalArgumentException) {
        throw KyException("cannot follow the link to the next page: ${malformed.message}", call, malformed)
    }

    /** A link takes the place of a ready-made request, whose headers and body must not be lost with it. */
    private fun withPartsOf(request: Request): Options {
        val builder = first.options.toBuilder()
        Layers.of(builder).edit {
            it[RequestSettings.HEADERS] =
                first.options.headers().withAll(ownHeaders.fold(request.headers(), Headers::without))
            it[RequestSettings.BODY] = first.options.body() ?: request.body()
        }
        return builder.build()
    }
}
