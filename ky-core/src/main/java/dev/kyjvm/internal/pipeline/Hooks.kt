package dev.kyjvm.internal.pipeline

import dev.kyjvm.HookKind
import dev.kyjvm.http.Outcome
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.options.Hook
import dev.kyjvm.internal.options.Hooks
import kotlinx.coroutines.currentCoroutineContext

/** A hook or interceptor of the Kotlin DSL. It runs in the caller's coroutine context. */
public fun interface SuspendingAction : Hook.Action {
    public suspend fun run(input: Any, scope: Any): Any?
}

internal suspend fun Hook.run(input: Any, scope: Any): Any? = action.perform(input, scope)

internal suspend fun Hook.Action.perform(input: Any, scope: Any): Any? {
    currentCoroutineContext()[CarriedContext]?.callers?.requireWhole()
    return when (val action = this) {
        is SuspendingAction -> action.run(input, scope)
        is Hook.Async -> runJavaHook { action.run(input, scope) }.awaitShared()
        else -> runJavaHook { (action as Hook.Plain).run(input, scope) }
    }
}

internal fun Hook.wrongOutcome(allowed: String): Nothing {
    val setter = kind.name.lowercase().replace(Regex("_(.)")) { it.groupValues[1].uppercase() }
    throw IllegalArgumentException("The $setter hook ${name?.plus(" ").orEmpty()}must return $allowed")
}

/** Runs beforeRequest or beforeRetry hooks until one answers or stops. */
internal suspend fun RunningCall.runRequestHooks(kind: HookKind): Outcome {
    val mayStop = kind == HookKind.BEFORE_RETRY
    for (hook in settings[Hooks.KEY].of(kind)) {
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

/** Gives the response as the hooks left it, and the retry that one of them forced. */
internal suspend fun RunningCall.runResponseHooks(received: Response): Pair<Response, ForcedRetry?> {
    var response = received
    for (hook in settings[Hooks.KEY].of(HookKind.AFTER_RESPONSE)) {
        when (val outcome = hook.run(response, this)) {
            is Response -> response = adopt(outcome).also(::answeredBy)
            is ForcedRetry -> return response to outcome
            else -> hook.wrongOutcome("a response or retry()")
        }
    }
    return response to null
}
