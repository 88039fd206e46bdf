package dev.kyjvm.internal.feature.observe

import dev.kyjvm.HookKind
import dev.kyjvm.KyException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallChain
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.CallEvents
import dev.kyjvm.internal.call.CallStage
import dev.kyjvm.internal.call.CallTagger
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.options.CallSettings

/** A call that has started ends in exactly one of onSuccess, onError and onCancel, before its beforeError hooks. */
internal object EndEventStage : CallStage() {
    // An init hook may yet add a listener.
    override fun appliesTo(call: CallContext) = call.hasListeners || call.hooks.has(HookKind.INIT)

    override suspend fun intercept(call: CallContext, chain: CallChain): Any? {
        val result = runCatching { chain.proceed() }
        call.events?.ended(result.exceptionOrNull())
        return result.getOrThrow()
    }
}

/**
 * Gives the call its trace, request id and idempotency key, which then hold for all its attempts. The listeners hear of
 * the start after that, so that they see those headers. They hear of it even if a tagger fails.
 */
internal object StartStage : CallStage() {
    override fun appliesTo(call: CallContext) = call.hasListeners || call.options[CallTagger.ALL].isNotEmpty()

    override suspend fun intercept(call: CallContext, chain: CallChain): Any? {
        if (call.hasListeners) call.events = CallEvents(call)
        try {
            call.options[CallTagger.ALL].forEach { (kind, tagger) -> tag(call, kind, tagger) }
        } finally {
            call.events?.started()
        }
        return chain.proceed()
    }

    private fun tag(call: CallContext, kind: CallTagger.Kind, tagger: CallTagger) {
        val before = call.request().headers()
        val tagged = tagger.apply(call.request(), call, call.caller.takeCaptured(kind, tagger))
        val changed = tagged.headers().names().filter { tagged.headers().values(it) != before.values(it) }
        call.attributes[CallTagger.TAGGED_HEADERS] = call.attributes[CallTagger.TAGGED_HEADERS] + changed
        call.replaceRequest(tagged)
    }
}

/** Tells the listeners of each attempt that ends with a response or an error. A cancelled one has no event. */
internal object AttemptEventStage : Stage {
    override suspend fun intercept(request: Request, chain: Chain): Response {
        val events = checkNotNull(chain.call.events)
        val start = chain.call.now()
        val response = try {
            chain.proceed(request)
        } catch (error: KyException) {
            events.attemptEnded(request, start, null, error)
            throw error
        }
        events.attemptEnded(request, start, response, null)
        return response
    }
}

private val CallContext.hasListeners: Boolean get() = options[CallSettings.LISTENERS].isNotEmpty()
