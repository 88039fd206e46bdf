package dev.kyjvm.internal.feature.observe

import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.engine.ResponseHead
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Listeners
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.call.isCancellationByTimeout
import dev.kyjvm.internal.feature.redirect.RedirectStage
import dev.kyjvm.internal.feature.redirect.Redirects
import dev.kyjvm.internal.transport.HopListener
import dev.kyjvm.internal.transport.HopTrace
import dev.kyjvm.internal.transport.withHopListener
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import java.util.concurrent.CancellationException

/**
 * Gives each hop a span and the headers that name it. The span ends exactly once: after a buffered body, after the head
 * of a streamed one, or with the failure. A cancellation is no error, unless a timeout has caused it.
 */
internal object SpanStage : Stage {
    override suspend fun intercept(request: Request, chain: Chain): Response {
        currentCoroutineContext().ensureActive()
        val call = chain.call
        val redirects = chain[RedirectStage.FOLLOWED]
        val template = if (redirects == 0) call.pathTemplate() else null
        val span = checkNotNull(call.attribute(CallTrace.KEY)).start(request, template, call.now())
        val listener = object : HopListener {
            var trace: HopTrace? = null

            override fun onStart(trace: HopTrace) {
                this.trace = trace
            }

            override fun onHead(head: ResponseHead) = span.received(head)
        }
        var errorType: Class<out Throwable>? = null
        try {
            val response = chain.withHopListener(listener).proceed(withTraceHeaders(call, request, span.headers()))
            span.measured(response.timings())
            if (isRefusedRedirect(call, request, response, redirects)) errorType = NetworkException::class.java
            return response
        } catch (failure: Throwable) {
            errorType = errorTypeOf(failure)
            throw failure
        } finally {
            listener.trace?.let { span.reached(it.address(), it.phase().takeIf { errorType != null }) }
            Listeners.tell(listOf(span)) { it.end(errorType, call.now()) }
        }
    }

    private fun errorTypeOf(failure: Throwable): Class<out Throwable>? = when {
        failure.isCancellationByTimeout() -> RequestTimeoutException::class.java
        failure is CancellationException -> null
        else -> failure.javaClass
    }

    /** A header that is marked as secret stays with the call's first origin, whoever sets it. */
    private fun withTraceHeaders(call: CallContext, request: Request, headers: Map<String, String>): Request {
        val first = call.request()
        val isElsewhere = call.foreignLink != null || request.url().origin() != first.url().origin()
        var traced = request
        for ((name, value) in headers) {
            if (!isElsewhere || !first.headers().isSecret(name)) traced = traced.withHeader(name, value)
        }
        return traced
    }

    /** The redirect stage finds this out only after the span has ended. */
    private fun isRefusedRedirect(call: CallContext, request: Request, response: Response, redirects: Int): Boolean {
        val mode = call.options.redirect()
        return Redirects.takes(response.status(), response.headers(), mode) &&
            runCatching { Redirects.next(request, response, mode, redirects, call.consumer.opensWebSocket) }.isFailure
    }
}
