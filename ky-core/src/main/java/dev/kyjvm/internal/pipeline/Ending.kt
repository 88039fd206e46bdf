package dev.kyjvm.internal.pipeline

import dev.kyjvm.HookKind
import dev.kyjvm.KyException
import dev.kyjvm.internal.linkage.Linkage
import dev.kyjvm.internal.options.CallSettings
import dev.kyjvm.internal.options.Hook
import dev.kyjvm.internal.options.Hooks
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.withContext
import kotlin.coroutines.intrinsics.suspendCoroutineUninterceptedOrReturn
import kotlin.coroutines.jvm.internal.CoroutineStackFrame

/** Runs the call, then its beforeError hooks and error mapper, then its onFinally hooks. */
internal suspend inline fun <T> RunningCall.ending(call: () -> T): T {
    val result = runCatching(call)
    if (result.isFailure || settings[Hooks.KEY].of(HookKind.ON_FINALLY).isNotEmpty()) return afterHooks(result)
    handedOver.set(true)
    return result.getOrThrow()
}

internal suspend fun <T> RunningCall.afterHooks(outcome: Result<T>): T {
    var result = outcome.recoverCatching { failure ->
        throw if (failure is KyException &&
            owns(failure)
        ) {
            withCancelSignal { present(failure) }
        } else {
            Linkage.explained(failure)
        }
    }
    for (hook in settings[Hooks.KEY].of(HookKind.ON_FINALLY)) {
        val failure = result.exceptionOrNull()
        val hookFailure =
            withContext(NonCancellable) { runCatching { hook.run(Hook.CallOutcome(failure), this@afterHooks) } }
                .exceptionOrNull() ?: continue
        if (failure == null) result = Result.failure(hookFailure) else failure.addSuppressed(hookFailure)
    }
    handedOver.set(true)
    return result.getOrThrow()
}

/** For a read that fails after the call. The flag is lowered so that a hook that reads the body cannot recurse. */
internal suspend fun RunningCall.presentLate(error: KyException): RuntimeException {
    if (!handedOver.compareAndSet(true, false)) return error
    tell { onError(it.failure(error, afterSuccess = true)) }
    try {
        return present(error)
    } finally {
        handedOver.set(true)
    }
}

private suspend fun RunningCall.present(original: KyException): RuntimeException {
    // Reading a suspended caller's line fails where that caller was compiled for a newer kotlin-stdlib.
    original.stackTrace = Throwable().stackTrace + runCatching { suspendedCallers() }.getOrDefault(emptyList())
    var error = original
    for (hook in settings[Hooks.KEY].of(HookKind.BEFORE_ERROR)) {
        error = hook.run(error, this) as? KyException ?: hook.wrongOutcome("a KyException")
    }
    return settings[CallSettings.ERROR_MAPPER]?.apply(error) ?: error
}

/** The lines at which callers are suspended, which the thread's own stack does not show. */
private suspend fun suspendedCallers(): List<StackTraceElement> = suspendCoroutineUninterceptedOrReturn { here ->
    generateSequence(here as? CoroutineStackFrame) { it.callerFrame }.mapNotNull { it.getStackTraceElement() }.toList()
}
