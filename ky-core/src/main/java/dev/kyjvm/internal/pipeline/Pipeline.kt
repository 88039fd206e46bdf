package dev.kyjvm.internal.pipeline

import dev.kyjvm.HookKind
import dev.kyjvm.internal.call.CallChain
import dev.kyjvm.internal.call.CallCompletionStage
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.CallSpec
import dev.kyjvm.internal.call.CallStage
import dev.kyjvm.internal.call.CallerSnapshot
import dev.kyjvm.internal.call.CancelSignalStage
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.InitStage
import dev.kyjvm.internal.call.InterceptorStage
import dev.kyjvm.internal.call.JsonBodyStage
import dev.kyjvm.internal.call.RequestStage
import dev.kyjvm.internal.call.ResponseConsumer
import dev.kyjvm.internal.call.ResumingStage
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.call.StatusCheckStage
import dev.kyjvm.internal.call.TakeTurnsStage
import dev.kyjvm.internal.feature.cookie.CookieFileStage
import dev.kyjvm.internal.feature.cookie.CookieStage
import dev.kyjvm.internal.feature.observe.AttemptEventStage
import dev.kyjvm.internal.feature.observe.CallTrace
import dev.kyjvm.internal.feature.observe.EndEventStage
import dev.kyjvm.internal.feature.observe.SpanStage
import dev.kyjvm.internal.feature.observe.StartStage
import dev.kyjvm.internal.feature.redirect.ForeignLinkStage
import dev.kyjvm.internal.feature.redirect.RedirectStage
import dev.kyjvm.internal.feature.retry.BeforeRequestStage
import dev.kyjvm.internal.feature.retry.RetryBudgetStage
import dev.kyjvm.internal.feature.retry.RetryStage
import dev.kyjvm.internal.feature.timeout.AttemptTimeoutStage
import dev.kyjvm.internal.feature.timeout.TotalTimeoutStage
import dev.kyjvm.internal.transport.CompressionStage
import dev.kyjvm.internal.transport.DefaultHeadersStage
import dev.kyjvm.internal.transport.ExchangeStage
import dev.kyjvm.internal.transport.KeyStoreStage
import dev.kyjvm.internal.transport.TlsReloadStage

// The order of a call. In both lists, each stage wraps all that follow it.

/** These run once, around the whole call with the reading of its body. */
private val CALL_STAGES: List<CallStage> = listOf(
    CallCompletionStage,
    EndEventStage,
    CancelSignalStage,
    TotalTimeoutStage,
    InitStage,
    RequestStage,
    StartStage,
    RetryBudgetStage,
    KeyStoreStage,
    CookieFileStage,
    ConsumerStage,
)

/** These turn the request into a response. What is switched off is left out. */
private fun requestStages(call: CallContext): List<Stage> {
    val hooks = call.hooks
    val hasCallInterceptors = hooks.has(HookKind.INTERCEPT_CALL)
    val stages = ArrayList<Stage>()

    // Once a call
    if (hasCallInterceptors) stages += StatusCheckStage
    if (hooks.has(HookKind.BEFORE_REQUEST)) stages += BeforeRequestStage
    hooks.of(HookKind.INTERCEPT_CALL).mapTo(stages, ::InterceptorStage)
    if (hasCallInterceptors) stages += TakeTurnsStage()
    stages += RetryStage

    // Once an attempt
    if (call.foreignLink != null) stages += ForeignLinkStage
    stages += JsonBodyStage
    if (call.events != null) stages += AttemptEventStage
    if (call.streams()) stages += ResumingStage
    if (TlsReloadStage.appliesTo(call)) stages += TlsReloadStage
    hooks.stages().mapTo(stages, ::InterceptorStage) // Every plugin's stage, in the order of their phases
    stages += AttemptTimeoutStage
    stages += RedirectStage

    // Once a hop
    if (call.options.cookies() != null) stages += CookieStage
    stages += DefaultHeadersStage
    if (call.options.compressRequest() != null) stages += CompressionStage
    hooks.of(HookKind.INTERCEPT_HOP).mapTo(stages, ::InterceptorStage)
    if (call.attribute(CallTrace.KEY) != null) stages += SpanStage
    stages += ExchangeStage
    return stages
}

/** Lets the call's consumer send the request and take the body. No connection of the call stays open after it. */
private object ConsumerStage : CallStage() {
    override suspend fun intercept(call: CallContext, chain: CallChain): Any? = try {
        call.consumer.consume(Chain(call, requestStages(call)))
    } finally {
        call.openBodies.closeAll()
    }
}

@Suppress("UNCHECKED_CAST") // Call stages hand the consumer's result on unchanged.
internal suspend fun <T> runCall(spec: CallSpec, consumer: ResponseConsumer<T>, caller: CallerSnapshot): T =
    CallChain(CallContext(spec, consumer, caller), CALL_STAGES).proceed() as T
