package dev.kyjvm.internal.read.pages

import dev.kyjvm.KyException
import dev.kyjvm.Options
import dev.kyjvm.http.Body
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.http.Url
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.CallSpec
import dev.kyjvm.internal.format.bytes.Digests
import dev.kyjvm.internal.format.json.JsonBodies
import dev.kyjvm.internal.options.RequestSettings
import dev.kyjvm.internal.request.RequestFactory
import dev.kyjvm.json.JsonCodec

private val ANY_URL = Url.parse("http://page.invalid/")

/** Fails a walk of pages that comes to a page for the second time. It keeps only digests. */
internal class LoopGuard(private val first: CallSpec) {
    private val visited = HashSet<String>()
    private var lastContent: String? = null

    /** A server that ignores the page number would give its first page for ever. */
    fun requireNewContent(call: CallContext, response: Response) {
        val content = Digests.sha256(response.bytes())
        if (content == lastContent) throw loop(call)
        lastContent = content
    }

    fun requireNewUrl(call: CallContext, response: Response, next: Url) {
        visited += digestOf(call.request().url())
        visited += digestOf(response.url())
        if (!visited.add(digestOf(next))) throw loop(call)
    }

    fun requireNewOptions(call: CallContext, last: Options, next: Options) {
        if (visited.isEmpty()) visited += digestOf(last, call.codec)
        if (!visited.add(digestOf(next, call.codec))) throw loop(call)
    }

    private fun loop(call: CallContext) = KyException("a page comes up twice, so the pages loop", call, null)

    private fun digestOf(url: Url) = Digests.sha256(url.withoutUserInfo().withFragment(null).toString())

    /** Of the request that the options make. Hooks are left out, since they may add what differs each time. */
    private fun digestOf(options: Options, codec: JsonCodec): String {
        val firstUrl = if (first.input is Request) first.input.url() else first.input
        val firstQuery = firstUrl.toString().substringAfter('?', "")
        val url = if (firstQuery.isEmpty()) ANY_URL else ANY_URL.resolve("?$firstQuery")
        val request = JsonBodies.written(RequestFactory.create("POST", url, options, emptyList(), "*/*", codec), codec)

        val query = request.url().query()?.split("&")?.sorted()
        val place = listOf(options.baseUrl(), options.prefix(), options[RequestSettings.PATH_PARAMS], query)
        val headers = request.headers().map { it.toString() }.sorted()
        val content = partsOf(request.body()).map {
            if (it.inMemory()) Digests.sha256(it.bytes()) else System.identityHashCode(it)
        }
        return Digests.sha256("$place $headers $content")
    }

    /** A form's boundary is random, so its parts stand for it. */
    private fun partsOf(body: Body?): List<Body> =
        if (body is Body.Multipart) body.form().parts().map { it.body() } else listOfNotNull(body)
}
