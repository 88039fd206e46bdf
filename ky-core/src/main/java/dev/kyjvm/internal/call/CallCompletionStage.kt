package dev.kyjvm.internal.call

import dev.kyjvm.HookKind
import dev.kyjvm.KyException
import dev.kyjvm.internal.linkage.Linkage
import dev.kyjvm.internal.options.CallSettings
import dev.kyjvm.internal.options.Hook
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.withContext
import kotlin.coroutines.intrinsics.suspendCoroutineUninterceptedOrReturn
import kotlin.coroutines.jvm.internal.CoroutineStackFrame

/**
 * Ends the call. An error of its own passes the beforeError hooks and the error mapper. Then the onFinally hooks run
 * exactly once, even after a cancellation. The failure of such a hook never hides the call's own.
 */
internal object CallCompletionStage : CallStage() {
    override suspend fun intercept(call: CallContext, chain: CallChain): Any? {
        var result = runCatching { chain.proceed() }
        result.onFailure { failure -> result = Result.failure(forCaller(call, failure)) }
        for (hook in call.hooks.of(HookKind.ON_FINALLY)) {
            val failure = result.exceptionOrNull()
            val hookFailure = runFinallyHook(call, hook, failure) ?: continue
            if (failure == null) result = Result.failure(hookFailure) else failure.addSuppressed(hookFailure)
        }
        call.lateReader.callHasEnded()
        return result.getOrThrow()
    }

    private suspend fun forCaller(call: CallContext, failure: Throwable): Throwable {
        if (failure !is KyException || !call.owns(failure)) return Linkage.explained(failure)
        call.attemptFailed(failure)
        return try {
            val hasSignal = call.options.cancelSignal() != null
            if (hasSignal) call.watchingSignal { call.present(failure) } else call.present(failure)
        } catch (hookFailure: Throwable) {
            hookFailure
        }
    }

    /** Gives the hook's own failure, if any. */
    private suspend fun runFinallyHook(call: CallContext, hook: Hook, failure: Throwable?): Throwable? =
        withContext(NonCancellable) { runCatching { hook.run(Hook.CallOutcome(failure), call) } }.exceptionOrNull()
}

/** What the caller gets for this error: it has the caller's stack, and has passed the hooks and the mapper. */
internal suspend fun CallContext.present(original: KyException): RuntimeException {
    // Reading a suspended caller's line fails where that caller was compiled for a newer kotlin-stdlib.
    original.stackTrace = Throwable().stackTrace + runCatching { suspendedCallers() }.getOrDefault(emptyList())
    var error = original
    for (hook in hooks.of(HookKind.BEFORE_ERROR)) {
        error = hook.run(error, this) as? KyException ?: hook.wrongOutcome("a KyException")
    }
    return options[CallSettings.ERROR_MAPPER]?.apply(error) ?: error
}

/** The lines at which callers are suspended, which the thread's own stack does not show. */
private suspend fun suspendedCallers(): List<StackTraceElement> = suspendCoroutineUninterceptedOrReturn { here ->
    generateSequence(here as? CoroutineStackFrame) { it.callerFrame }.mapNotNull { it.getStackTraceElement() }.toList()
}
