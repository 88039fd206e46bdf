package dev.kyjvm.internal.pipeline

import dev.kyjvm.KyException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.auth.AuthRules
import dev.kyjvm.internal.auth.ClientCredentials
import dev.kyjvm.internal.auth.Tokens
import dev.kyjvm.internal.cache.CacheRules
import dev.kyjvm.internal.observe.Listeners
import dev.kyjvm.internal.options.Hook
import dev.kyjvm.json.TypeRef
import kotlinx.coroutines.asContextElement
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import java.util.concurrent.CancellationException
import java.util.concurrent.CompletableFuture
import java.util.function.Supplier

/** Adds each kind of credentials. Where they are turned down, it refreshes them once and sends once more. */
internal suspend fun RunningCall.authorized(request: Request, next: Stages, index: Int = 0): Response {
    val tokens = settings.auths.getOrNull(index) ?: return next(request)
    val rules = tokens.rules
    if (rules in caller.gettingTokenFor || !rules.appliesTo(request, settings, foreignLink != null)) {
        return authorized(request, next, index + 1)
    }
    val supplied = supplied(rules)
    val current = tokens.current(supplied)
    // An async refresh can call from a thread that bears no mark, and such a call must not wait for that refresh.
    val mayWait = rules.refresher !is Hook.Async || !tokens.isRefreshing(supplied, caller.context)
    val ahead = rules.canRefresh() && mayWait && rules.needsRefresh(current, settings.clock.instant())
    val held = if (ahead) refreshedAhead(tokens, current, supplied) else current
    val sent = rules.with(request, held.token)
    val response = authorized(sent, next, index + 1)
    if (!rules.canRefresh() || !rules.isRejection(sent, response)) return response
    val suppliedNow = supplied(rules)
    // A token that came by no refresh of ours may be another account's, which must not get this request's effects.
    val isSameAccount = suppliedNow == supplied || suppliedNow == tokens.current(supplied).token ||
        tokens.isRefreshing(supplied, caller.context)
    if (!isSameAccount && supplied != null && !CacheRules.isSafe(request.method())) return response
    val token = refreshed(tokens, held, suppliedNow).token ?: return response
    if (request.body()?.spent() == true) {
        if (settings.throwsOn(response.status())) requireUnspentBody(statusError(response))
        return response
    }
    return authorized(rules.with(request, token), next, index + 1)
}

private suspend fun RunningCall.supplied(rules: AuthRules): String? =
    rules.supplier?.let { tokenFrom(it, rules) } ?: rules.constant

/** Where an early refresh fails, the server may still take the old token. */
private suspend fun RunningCall.refreshedAhead(tokens: Tokens, current: Tokens.Held, supplied: String?): Tokens.Held =
    try {
        refreshed(tokens, current, supplied).takeIf { it.token != null } ?: current
    } catch (failure: Exception) {
        if (failure is CancellationException || current.token == null) throw failure
        current
    }

private suspend fun RunningCall.tokenFrom(action: Hook.Action, rules: AuthRules): String? {
    val marks = caller.gettingTokenFor + rules
    if (action !is SuspendingAction) return action.perform(marks, this) as String?
    return withContext(AuthRules.GETTING_TOKEN.asContextElement(marks)) {
        runCatching { action.run(marks, this@tokenFrom) }
    }.getOrThrow() as String?
}

private suspend fun RunningCall.refreshed(tokens: Tokens, used: Tokens.Held, supplied: String?): Tokens.Held {
    val scope = clientScope()
    val refresh = Supplier {
        CompletableFuture<Tokens.Held>().also { result ->
            scope.launch { runCatching { refresh(tokens.rules) }.fold(result::complete, result::completeExceptionally) }
        }
    }
    try {
        return tokens.after(used, supplied, caller.context, refresh).awaitShared()
    } catch (failure: RefreshFailure) {
        throw KyException("no token could be got: ${failure.message}", this, failure.cause)
    }
}

private suspend fun RunningCall.refresh(rules: AuthRules): Tokens.Held {
    val own = detached()
    val expiry = { "the refresh took over ${rules.refreshTimeout.toMillis()} ms; refreshTimeout sets this limit" }
    val held = try {
        own.within(rules.refreshTimeout, expiry) {
            val refresher = rules.refresher
            if (refresher == null) {
                granted(checkNotNull(rules.clientCredentials))
            } else {
                Tokens.Held(
                    tokenFrom(refresher, rules),
                    settings.clock.instant(),
                    null,
                )
            }
        }
    } catch (failure: KyException) {
        throw if (own.owns(failure)) RefreshFailure(expiry(), null) else failure
    } catch (cancellation: CancellationException) {
        // Passed on as it is, it would look to each waiter like its own cancellation.
        throw RefreshFailure("the refresh was cancelled", cancellation)
    }
    AuthRules.marked(caller.gettingTokenFor + rules) { Listeners.tell(listOfNotNull(held.token), rules.onRefresh) }
    return held
}

private suspend fun RunningCall.granted(grant: ClientCredentials): Tokens.Held {
    val asked = settings.clock.instant()
    val spec = CallSpec(client, "POST", grant.request(), ClientCredentials.options(options()), codec())
    val reply = try {
        runCall(spec, Buffered.json(TypeRef.of(Map::class.java)), Caller(spec))
    } catch (failure: KyException) {
        throw RefreshFailure(failure.message.orEmpty(), failure)
    }
    return ClientCredentials.read(reply, asked) ?: throw RefreshFailure("the reply has no access_token", null)
}

/** Each waiter turns this into an error of its own call. */
private class RefreshFailure(message: String, cause: Throwable?) : Exception(message, cause)
