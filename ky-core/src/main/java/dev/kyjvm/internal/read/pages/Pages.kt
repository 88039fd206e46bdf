package dev.kyjvm.internal.read.pages

import dev.kyjvm.KyException
import dev.kyjvm.Options
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.CallSpec
import dev.kyjvm.internal.call.CallerSnapshot
import dev.kyjvm.internal.call.parse
import dev.kyjvm.internal.pipeline.runCall
import dev.kyjvm.internal.read.buffered.BufferedConsumer
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import java.util.function.Consumer

/** Walks pages. Each is a call of its own, which is made only when the items before it were taken. */
internal class Pages<P : Any, T : Any>(
    private val first: CallSpec,
    private val rules: PageRules<P, T>,
    private val caller: CallerSnapshot,
) {
    private val loops = LoopGuard(first)
    private val calls = PageCalls(first, loops)
    private val consumer = BufferedConsumer("application/json") { response -> readPage(this, response) }

    private class Page<P>(val call: CallContext, val response: Response, val value: P)

    suspend fun collect(emit: suspend (T) -> Unit) {
        var spec: CallSpec? = rules.next.start()?.let(calls::withChanges) ?: first
        var pages = 0L
        var items = 0L
        while (spec != null && pages < rules.maxPages && items < rules.maxItems) {
            val page = runCall(spec, consumer, caller) ?: return
            val found = rules.items.apply(page.value)
            requireNotNull(found) { "${page.call.request()}: the page's items are null" }
            for (item in found) {
                if (items == rules.maxItems) return
                items++
                currentCoroutineContext().ensureActive()
                emit(item)
            }
            pages++
            if (pages == rules.maxPages || items == rules.maxItems) return
            val next = rules.next.after(page.value, page.response, pages, found.size) ?: return
            spec = callAfter(spec, page, next)
        }
    }

    /** Null for a reply that says there is nothing more. */
    private suspend fun readPage(call: CallContext, response: Response): Page<P>? {
        if (response.status() == 204) return null
        val arePagesCounted = rules.next.start() != null
        if (arePagesCounted) loops.requireNewContent(call, response)
        return Page(call, response, call.parse(response, rules.pageType))
    }

    /** The page's call has ended, so an error here must pass its hooks as a late one. */
    @Suppress("UNCHECKED_CAST")
    private suspend fun callAfter(last: CallSpec, page: Page<P>, next: Any): CallSpec? = try {
        if (next is Consumer<*>) {
            val spec = calls.withChanges(next as Consumer<Options.Builder>)
            loops.requireNewOptions(page.call, last.options, spec.options)
            spec
        } else {
            calls.forLink(next as? String, page.call, page.response)
        }
    } catch (error: KyException) {
        throw if (page.call.owns(error)) page.call.lateReader.presentLate(error) else error
    }
}
