package dev.kyjvm.internal.feature.cookie

import dev.kyjvm.internal.call.CallChain
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.CallStage
import dev.kyjvm.internal.coroutines.awaitShared

/** Waits until the jar has read its file. The stages that ask for cookies would block their thread on that. */
internal object CookieFileStage : CallStage() {
    override fun appliesTo(call: CallContext) = call.options.cookies()?.let(JarState::of)?.isLoaded == false

    override suspend fun intercept(call: CallContext, chain: CallChain): Any? {
        JarState.of(checkNotNull(call.options.cookies())).load().awaitShared()
        return chain.proceed()
    }
}
