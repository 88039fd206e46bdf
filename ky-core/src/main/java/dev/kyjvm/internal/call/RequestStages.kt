package dev.kyjvm.internal.call

import dev.kyjvm.HookKind
import dev.kyjvm.internal.coroutines.throwCarrierFailure
import dev.kyjvm.internal.engine.HeadStart
import dev.kyjvm.internal.format.json.JsonReading
import dev.kyjvm.internal.options.CallSettings
import dev.kyjvm.internal.request.RequestValidation

/** Runs the init hooks. Each edits the options that the one before has left. After this stage the options are fixed. */
internal object InitStage : CallStage() {
    override fun appliesTo(call: CallContext) = call.hooks.has(HookKind.INIT)

    override suspend fun intercept(call: CallContext, chain: CallChain): Any? {
        call.caller.context.throwCarrierFailure()
        call.client.checkOpen()
        val carriers = call.options[CallSettings.CARRIERS]
        for (hook in call.hooks.of(HookKind.INIT)) {
            val builder = call.options.toBuilder()
            hook.run(builder, call)
            call.replaceOptions(builder.build())
        }
        require(carriers.containsAll(call.options[CallSettings.CARRIERS])) {
            "An init hook runs after the context was captured: set carry on the client or the call"
        }
        chain.initHasEnded()
        return chain.proceed()
    }
}

/** Makes the call's request and validates it. A wrong request, or a type that cannot be read, fails here unsent. */
internal object RequestStage : CallStage() {
    override suspend fun intercept(call: CallContext, chain: CallChain): Any? {
        call.caller.context.throwCarrierFailure()
        call.client.checkOpen()
        call.attempt.request = call.newRequest()
        HeadStart.giveOnce(call.options, call.request().url(), call.client::defaultEngine)
        val type = call.consumer.jsonType
        if (type != null && !JsonReading.ignoresBody(type)) call.codec.checkReadable(type)
        RequestValidation.check(call.spec.input, call.options, call.codec, call)
        return chain.proceed()
    }
}
