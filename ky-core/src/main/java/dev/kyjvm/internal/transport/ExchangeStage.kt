package dev.kyjvm.internal.transport

import dev.kyjvm.HookKind
import dev.kyjvm.Key
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.Progress
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.ResponseHead
import dev.kyjvm.engine.UnprocessedRequestException
import dev.kyjvm.http.Body
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.ATTEMPT_DEADLINE
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Deadline
import dev.kyjvm.internal.call.NEEDS_PROOF_OF_END
import dev.kyjvm.internal.call.ServerWaitEvent
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.call.TIME_IN_LIMITERS
import dev.kyjvm.internal.call.mayBlock
import dev.kyjvm.internal.call.nanoTime
import dev.kyjvm.internal.call.report
import dev.kyjvm.internal.call.withMetadata
import dev.kyjvm.internal.coroutines.callingThread
import dev.kyjvm.internal.coroutines.callingThreadAsExecutor
import dev.kyjvm.internal.coroutines.onWorker
import dev.kyjvm.internal.coroutines.throwCarrierFailure
import dev.kyjvm.internal.format.coding.Codings
import dev.kyjvm.internal.format.json.JsonBodies
import dev.kyjvm.internal.request.WireRequests
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import java.util.function.Predicate

private const val ONE_CHUNK = 64 * 1024

/** A server that limits the requests of each connection can refuse one several times in a row, under load. */
private const val MOST_RESENDS = 20

/**
 * The last stage, which sends one hop through the engine. The response comes back buffered, unless the call streams it:
 * then its exchange stays open until the reader or the call closes it. A request is sent again here only where the
 * server has declared that it did not act on it.
 */
internal object ExchangeStage : Stage {
    /** Lets an earlier stage say that a response's body is of no use, as that of a redirect which it follows. */
    val NEEDS_BODY: Key<Predicate<ResponseHead>> = Key.of("needs the body", Predicate { true })

    override suspend fun intercept(request: Request, chain: Chain): Response {
        val call = chain.call
        call.client.checkOpen()
        val engine = call.options.engine() ?: call.client.defaultEngine()
        // Such an engine blocks a thread anyway, so one move to a worker serves the head and the whole body.
        val movesToWorker = engine.prefersBlocking() && !call.streams() && !call.mayBlock()
        var resends = 0
        while (true) {
            try {
                return if (movesToWorker) onWorker { send(engine, request, chain) } else send(engine, request, chain)
            } catch (failure: NetworkException) {
                val canBeResent = failure.cause is UnprocessedRequestException && request.body()?.spent() != true
                if (!canBeResent || ++resends > MOST_RESENDS) throw failure
            }
        }
    }

    private suspend fun send(engine: Engine, request: Request, chain: Chain): Response {
        val call = chain.call
        val deadline = checkNotNull(chain[ATTEMPT_DEADLINE])
        currentCoroutineContext().callingThread?.takeIf { it.isCurrent }?.takeInterrupt()
        currentCoroutineContext().ensureActive()
        call.caller.context.throwCarrierFailure()

        val written = JsonBodies.written(request, call.codec)
        val content = WireRequests.content(written)
        val outgoing = if (content == null) {
            EngineRequest.of(WireRequests.framed(written, null, -1), null, -1, call.options)
        } else {
            withBody(call, written, content, deadline)
        }
        val trace = HopTrace(call::nanoTime, request.url().isHttps, chain[TIME_IN_LIMITERS])
        val exchange = RunningExchange(call, request, outgoing.body(), trace)
        deadline.underWay = exchange
        var staysOpen = false
        try {
            chain.hopListeners.forEach { it.onStart(trace) }
            val needsProof = call.streams() || chain[NEEDS_PROOF_OF_END]
            val head = exchange.open(engine, if (needsProof) outgoing.withProofOfEnd() else outgoing)
            chain.hopListeners.forEach { it.onHead(head) }
            val response = responseOf(call, request, head, trace)
            if (!chain[NEEDS_BODY].test(head)) return response
            deadline.set(null)
            chain.report(ServerWaitEvent.RESTARTED)
            try {
                val isForReader = call.streams() && (response.ok() || exchange.webSocket != null)
                if (!isForReader) return call.buffered(response, exchange, deadline)
                call.openBodies.add(exchange)
                staysOpen = true
                return response.withMetadata { withBody(false, exchange) }
            } catch (failure: KyException) {
                chain.hopListeners.forEach { it.onFailedBody(response) }
                throw failure
            } finally {
                // What hop interceptors do next is part of the attempt.
                if (call.hooks.has(HookKind.INTERCEPT_HOP)) deadline.set(call.options.timeout())
            }
        } finally {
            if (!staysOpen) exchange.close()
        }
    }

    private fun responseOf(call: CallContext, request: Request, head: ResponseHead, trace: HopTrace): Response {
        val codings = Codings.leftOn(head.headers(), call.options.decompress())
        return Response.of(request, head.status())
            .withStatus(head.status(), head.statusText())
            .withHeaders(head.headers())
            .withMetadata { withReader(call.lateReader).withCodings(codings).withHop(trace) }
    }

    private suspend fun withBody(call: CallContext, request: Request, body: Body, deadline: Deadline): EngineRequest {
        val total = if (body.inMemory()) body.length() else onWorker { body.length() }
        val length = total.orElse(-1)
        val framed = WireRequests.framed(request, body, length)
        val meter = request.body()?.let { call.startTransmission(Progress.Direction.UPLOAD, total, false) }
        if (meter == null && body.inMemory() && length <= ONE_CHUNK) {
            return EngineRequest.ofBytes(framed, body.bytes(), call.options)
        }
        val callers = call.caller.context
        callingThreadAsExecutor()?.let(callers::setCallingThread)
        val source = Upload(body.open(), length, meter, callers) { isWaitingForServer ->
            deadline.set(if (isWaitingForServer) call.options.timeout() else null)
        }
        return EngineRequest.of(framed, source, length, call.options)
    }
}
