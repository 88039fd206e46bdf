package dev.kyjvm.internal.call

import dev.kyjvm.HookKind
import dev.kyjvm.http.Outcome
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.coroutines.CarriedContext
import dev.kyjvm.internal.coroutines.awaitShared
import dev.kyjvm.internal.coroutines.runJavaHook
import dev.kyjvm.internal.coroutines.throwCarrierFailure
import dev.kyjvm.internal.options.Hook
import kotlinx.coroutines.currentCoroutineContext
import java.time.Duration

/** A hook, interceptor or stage of the Kotlin DSL. It runs in the caller's coroutine context. */
internal fun interface SuspendingAction : Hook.Action {
    suspend fun run(input: Any, scope: Any): Any?
}

internal object Stop : Outcome

internal class ForcedRetry(val delay: Duration?) : Outcome

internal suspend fun Hook.run(input: Any, scope: Any): Any? = action.perform(input, scope)

internal suspend fun Hook.Action.perform(input: Any, scope: Any): Any? {
    currentCoroutineContext()[CarriedContext]?.callers?.throwCarrierFailure()
    return when (val action = this) {
        is SuspendingAction -> action.run(input, scope)
        is Hook.Async -> runJavaHook { action.run(input, scope) }.awaitShared()
        else -> runJavaHook { (action as Hook.Plain).run(input, scope) }
    }
}

internal fun Hook.wrongOutcome(allowed: String): Nothing {
    val constant = kind?.name ?: "INTERCEPT_ATTEMPT"
    val setter = constant.lowercase().replace(Regex("_(.)")) { it.groupValues[1].uppercase() }
    throw IllegalArgumentException("The $setter hook ${name?.plus(" ").orEmpty()}must return $allowed")
}

/** Runs the beforeRequest or beforeRetry hooks until one answers or stops. Otherwise it gives the changed request. */
internal suspend fun CallContext.runRequestHooks(kind: HookKind): Outcome {
    val mayStop = kind == HookKind.BEFORE_RETRY
    for (hook in hooks.of(kind)) {
        val outcome = hook.run(request(), this)
        when {
            outcome is Request -> replaceRequest(outcome)
            outcome is Response -> return adopt(outcome)
            outcome is Stop && mayStop -> return outcome
            else -> hook.wrongOutcome(if (mayStop) "a request, a response or stop()" else "a request or a response")
        }
    }
    return request()
}

/** Lets the afterResponse hooks replace the attempt's response. It gives the retry that one of them forces, if any. */
internal suspend fun CallContext.runResponseHooks(): ForcedRetry? {
    for (hook in hooks.of(HookKind.AFTER_RESPONSE)) {
        when (val outcome = hook.run(checkNotNull(attempt.response), this)) {
            is Response -> attempt.response = adopt(outcome)
            is ForcedRetry -> return outcome
            else -> hook.wrongOutcome("a response or retry()")
        }
    }
    return null
}
