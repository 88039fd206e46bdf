package dev.kyjvm.internal.pipeline

import dev.kyjvm.KyException
import dev.kyjvm.Options
import dev.kyjvm.http.Body
import dev.kyjvm.http.Headers
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.http.Url
import dev.kyjvm.internal.feature.redirect.Redirects
import dev.kyjvm.internal.format.bytes.Digests
import dev.kyjvm.internal.format.json.JsonBodies
import dev.kyjvm.internal.options.Layers
import dev.kyjvm.internal.options.RequestSettings
import dev.kyjvm.internal.read.pages.LinkHeader
import dev.kyjvm.internal.read.pages.PageRules
import dev.kyjvm.internal.request.PageLink
import dev.kyjvm.internal.request.RequestFactory
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import java.util.function.Consumer

private val ANY_URL = Url.parse("http://page.invalid/")

/** Walks pages, each a call of its own that is made only when the items before it were taken. */
internal class Pages<P : Any, T : Any>(
    private val first: CallSpec,
    private val rules: PageRules<P, T>,
    private val caller: CallerSnapshot,
) {
    private val visited = HashSet<String>()
    private var home: Url? = null
    private var lastContent: String? = null

    suspend fun collect(emit: suspend (T) -> Unit) {
        var spec = rules.next.start()?.let(::changed) ?: first
        var pages = 0L
        var items = 0L
        while (pages < rules.maxPages && items < rules.maxItems) {
            val (call, response, page) = runCall(spec, Buffered("application/json") { read(it) }, caller) ?: return
            val found = requireNotNull(rules.items.apply(page)) { "${call.request()}: the page's items are null" }
            for (item in found) {
                if (items++ == rules.maxItems) return
                currentCoroutineContext().ensureActive()
                emit(item)
            }
            if (++pages == rules.maxPages || items == rules.maxItems) return
            val next = rules.next.after(page, response, pages, found.size) ?: return
            spec = try {
                @Suppress("UNCHECKED_CAST")
                (next as? Consumer<Options.Builder>)?.let { following(spec, it, call) } ?: linked(next, call, response)
                    ?: return
            } catch (error: KyException) {
                throw if (call.owns(error)) call.presentLate(error) else error
            }
        }
    }

    /** Null for a reply that says there is nothing more. */
    private suspend fun RunningCall.read(response: Response): Triple<RunningCall, Response, P>? {
        if (response.status() == 204) return null
        // A server that ignores the page number would give its first page for ever.
        val content = if (rules.next.start() == null) null else Digests.sha256(response.bytes())
        if (content != null && content == lastContent) throw loop()
        lastContent = content
        return Triple(this, response, parse(response, rules.pageType))
    }

    private fun following(last: CallSpec, changes: Consumer<Options.Builder>, call: RunningCall): CallSpec {
        if (visited.isEmpty()) visited += fingerprint(last.options, call)
        return changed(changes).also { call.requireNew(fingerprint(it.options, call)) }
    }

    private fun changed(changes: Consumer<Options.Builder>): CallSpec {
        val options = first.options.toBuilder().also(changes::accept)
        // These are still the first call's options, so its headers keep their rank.
        val ownHeaders = Layers.of(first.options).settings()[RequestSettings.OWN_HEADERS]
        Layers.of(options).edit { it[RequestSettings.OWN_HEADERS] = ownHeaders + it[RequestSettings.OWN_HEADERS] }
        return CallSpec(first.client, first.method, first.input, options.build(), first.moduleCodec)
    }

    private fun linked(next: Any, call: RunningCall, response: Response): CallSpec? {
        val target = try {
            val link = next as? String ?: LinkHeader.next(response.headers().values("Link"))
            response.url().resolve(link?.ifEmpty { null } ?: return null)
        } catch (malformed: IllegalArgumentException) {
            throw KyException("cannot follow the link to the next page: ${malformed.message}", call, malformed)
        }
        val start = home ?: call.request().url().also { home = it }
        visited += listOf(call.request().url(), response.url()).map(::fingerprint)
        call.requireNew(fingerprint(target))
        val ownSearch =
            Layers.of(first.options).settings()[RequestSettings.SEARCH] -
                Layers.of(first.client.options()).settings()[RequestSettings.SEARCH].toSet()
        val link =
            PageLink(target, start, call.foreignLink != null || response.url().origin() != start.origin(), ownSearch)
        val method = response.request().method()
        val keepsBody = method == first.method
        if (link.foreign && keepsBody && response.request().body() != null) {
            throw KyException("the next page is on another origin, which must not get this request's body", call, null)
        }
        val options = (first.input as? Request)?.let(::withPartsOf) ?: first.options
        val sent = if (keepsBody) options else options.toBuilder().body(null).removeHeader("Content-Type").build()
        return CallSpec(first.client, method, link, sent, first.moduleCodec)
    }

    /** A link takes the place of a ready-made request, whose headers and body must not be lost with it. */
    private fun withPartsOf(request: Request): Options = first.options.toBuilder().also { builder ->
        val ownHeaders = Layers.of(first.options).settings()[RequestSettings.OWN_HEADERS]
        Layers.of(builder).edit {
            it[RequestSettings.HEADERS] =
                it[RequestSettings.HEADERS].withAll(ownHeaders.fold(request.headers(), Headers::without))
            it[RequestSettings.BODY] = it[RequestSettings.BODY] ?: request.body()
        }
    }.build()

    private fun RunningCall.requireNew(fingerprint: String) {
        if (!visited.add(fingerprint)) throw loop()
    }

    private fun RunningCall.loop() = KyException("a page comes up twice, so the pages loop", this, null)

    private fun fingerprint(url: Url) = Digests.sha256(url.withoutUserInfo().withFragment(null).toString())

    /** Of what the options make of a request. Hooks are left out, since they may add what differs each time. */
    private fun fingerprint(options: Options, call: RunningCall): String {
        val settings = Layers.of(options).settings()
        val query = ((first.input as? Request)?.url() ?: first.input).toString().substringAfter('?', "")
        val url = if (query.isEmpty()) ANY_URL else ANY_URL.resolve("?$query")
        val plain = RequestFactory.create("POST", url, options, emptyList(), "*/*", call.codec())
        val request = JsonBodies.written(plain, call.codec())
        val bodies =
            (request.body() as? Body.Multipart)?.form()?.parts()?.map { it.body() } ?: listOfNotNull(request.body())
        val content = bodies.map { if (it.inMemory()) Digests.sha256(it.bytes()) else System.identityHashCode(it) }
        val place =
            listOf(
                settings[RequestSettings.BASE_URL],
                settings[RequestSettings.PREFIX],
                settings[RequestSettings.PATH_PARAMS],
                request.url().query()?.split("&")?.sorted(),
            )
        return Digests.sha256("$place ${request.headers().map { it.toString() }.sorted()} $content")
    }
}

/** Applied after the hooks, since those may add credentials too: as headers, or to the URL. */
internal fun RunningCall.withoutCredentialsIfForeign(): Request =
    foreignLink?.let { Redirects.forAnotherOrigin(request()).withUrl(it) } ?: request()
