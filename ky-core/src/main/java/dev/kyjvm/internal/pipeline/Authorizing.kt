package dev.kyjvm.internal.pipeline

import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.Listeners
import dev.kyjvm.internal.feature.auth.AuthRules
import dev.kyjvm.internal.feature.auth.ClientCredentials
import dev.kyjvm.internal.feature.auth.Tokens
import dev.kyjvm.internal.feature.cache.CacheRules
import dev.kyjvm.internal.options.CallSettings
import dev.kyjvm.internal.options.Hook
import kotlinx.coroutines.asContextElement
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import org.slf4j.LoggerFactory
import java.util.concurrent.CancellationException
import java.util.concurrent.CompletableFuture

/** Adds each kind of credentials. Where they are turned down, it refreshes them once and sends once more. */
internal suspend fun RunningCall.authorized(request: Request, next: Stages, index: Int = 0): Response {
    val tokens = settings[Tokens.KEY].getOrNull(index) ?: return next(request)
    val rules = tokens.rules
    if (rules in caller.gettingTokenFor || !rules.appliesTo(request, options(), foreignLink != null)) {
        return authorized(request, next, index + 1)
    }
    val supplied = supplied(rules)
    val held = tokenToSend(tokens, supplied)
    val sent = rules.with(request, held.token)
    val response = authorized(sent, next, index + 1)
    if (!rules.canRefresh() || !rules.isRejection(sent, response)) return response
    val suppliedNow = supplied(rules)
    if (supplied != null && suppliedNow != supplied && !CacheRules.isSafe(request.method())) {
        // A token that came by no refresh of ours may be another account's, which must not get this request's effects.
        if (suppliedNow != tokens.settled(supplied, caller.context).awaitShared().token) return response
    }
    val token = refreshed(tokens, held, suppliedNow).token ?: return response
    if (request.body()?.spent() == true) {
        if (options().throwsOn(response.status())) requireUnspentBody(statusError(response))
        return response
    }
    return authorized(rules.with(request, token), next, index + 1)
}

private suspend fun RunningCall.supplied(rules: AuthRules): String? =
    rules.supplier?.let { tokenFrom(it, rules) } ?: rules.constant

private suspend fun RunningCall.tokenToSend(tokens: Tokens, supplied: String?): Tokens.Held {
    val current = tokens.current(supplied)
    // An async refresh can call from a thread that bears no mark, and such a call must not wait for that refresh.
    if (tokens.rules.refresher is Hook.Async && tokens.isRefreshing(supplied, caller.context)) return current
    val refresh = tokens.refreshFor(current, settings[CallSettings.CLOCK].instant())
    if (refresh == Tokens.Refresh.NONE) return current
    if (current.token == null) return refreshed(tokens, current, supplied)
    val next = sharedRefresh(tokens, current, supplied, ::logFailedRefresh)
    if (refresh == Tokens.Refresh.IN_BACKGROUND) return current
    // Where the refresh fails, the server may still take the old token.
    return next.handle { held: Tokens.Held?, _ -> held?.takeIf { it.token != null } ?: current }.awaitShared()
}

/** The call goes on with the old token, so only the log shows the failure. */
private fun logFailedRefresh(failure: Throwable) {
    val log = LoggerFactory.getLogger("dev.kyjvm")
    val what = "A token could not be refreshed, so the old one stays in use"
    if (failure is RefreshFailure) log.warn("$what: ${failure.message}") else log.warn(what, failure)
}

private suspend fun RunningCall.tokenFrom(action: Hook.Action, rules: AuthRules): String? {
    val marks = caller.gettingTokenFor + rules
    if (action !is SuspendingAction) return action.perform(marks, this) as String?
    return withContext(AuthRules.GETTING_TOKEN.asContextElement(marks)) {
        runCatching { action.run(marks, this@tokenFrom) }
    }.getOrThrow() as String?
}

private suspend fun RunningCall.refreshed(tokens: Tokens, used: Tokens.Held, supplied: String?): Tokens.Held = try {
    sharedRefresh(tokens, used, supplied).awaitShared()
} catch (failure: RefreshFailure) {
    throw KyException("no token could be got: ${failure.message}", this, failure.cause)
}

/** Joins the refresh that is running, or starts one. [onFailure] hears only of one that it starts. */
private suspend fun RunningCall.sharedRefresh(
    tokens: Tokens,
    used: Tokens.Held,
    supplied: String?,
    onFailure: (Throwable) -> Unit = {},
): CompletableFuture<Tokens.Held> {
    val scope = clientScope()
    return tokens.after(used, supplied, caller.context, settings[CallSettings.CLOCK]) {
        CompletableFuture<Tokens.Held>().also { result ->
            scope.launch {
                val outcome = runCatching { refresh(tokens.rules) }
                outcome.fold(result::complete, result::completeExceptionally)
                outcome.onFailure(onFailure)
            }
        }
    }
}

private suspend fun RunningCall.refresh(rules: AuthRules): Tokens.Held {
    val own = detached()
    val expiry = { "the refresh took over ${rules.refreshTimeout.toMillis()} ms; refreshTimeout sets this limit" }
    val held = try {
        own.within(rules.refreshTimeout, expiry) {
            val refresher = rules.refresher
            if (refresher == null) {
                granted(checkNotNull(rules.clientCredentials), rules.scheme)
            } else {
                Tokens.Held(tokenFrom(refresher, rules), settings[CallSettings.CLOCK].instant(), null)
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

private suspend fun RunningCall.granted(grant: ClientCredentials, scheme: String?): Tokens.Held {
    val asked = settings[CallSettings.CLOCK].instant()
    val spec = CallSpec(client, "POST", grant.request(), ClientCredentials.options(options()), codec())
    val reading = Buffered("application/json") { grant.read(it.text(), scheme, asked, this) }
    try {
        return runCall(spec, reading, CallerSnapshot(spec))
    } catch (failure: KyException) {
        val explained = if (failure is HttpStatusException) grant.explained(failure) else failure
        throw RefreshFailure(explained.message.orEmpty(), explained)
    }
}

/** Each waiter turns this into an error of its own call. */
private class RefreshFailure(message: String, cause: Throwable?) : Exception(message, cause)
