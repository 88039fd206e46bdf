package dev.kyjvm.internal.feature.auth

import dev.kyjvm.AddressRefusedException
import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.CallSpec
import dev.kyjvm.internal.call.CallerSnapshot
import dev.kyjvm.internal.call.Listeners
import dev.kyjvm.internal.call.StageMarks
import dev.kyjvm.internal.call.SuspendingAction
import dev.kyjvm.internal.call.detached
import dev.kyjvm.internal.call.detachedScope
import dev.kyjvm.internal.call.perform
import dev.kyjvm.internal.call.within
import dev.kyjvm.internal.coroutines.awaitShared
import dev.kyjvm.internal.options.Hook
import dev.kyjvm.internal.pipeline.runCall
import dev.kyjvm.internal.read.buffered.BufferedConsumer
import kotlinx.coroutines.asContextElement
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import org.slf4j.LoggerFactory
import java.util.concurrent.CancellationException
import java.util.concurrent.CompletableFuture

/** Gets tokens for one call. A refresh belongs to the client: all calls that need it share it, and none can end it. */
internal class TokenSource(private val call: CallContext, private val tokens: Tokens) {
    private val rules = tokens.rules
    private val callers = call.caller.context

    /** Calls that the user's code makes from here bear these marks, so they go without these credentials. */
    private val marks get() = call.caller.stageMarks + rules

    /** What the user's supplier gives now, or else the fixed credentials. */
    suspend fun supplied(): String? = rules.supplier?.let { ask(it) } ?: rules.constant

    /** The token that stands for the supplied one. It is refreshed first, or in the background, if that is due. */
    suspend fun toSend(supplied: String?): Tokens.Held {
        val current = tokens.current(supplied)
        // An async refresh can call from a thread that bears no mark, and such a call must not wait for that refresh.
        if (rules.refresher is Hook.Async && tokens.isRefreshing(supplied, callers)) return current
        val due = tokens.refreshFor(current, call.now())
        if (due == Tokens.Refresh.NONE) return current
        if (current.token == null) return refreshed(current, supplied)
        val next = sharedRefresh(current, supplied, ::logFailedRefresh)
        if (due == Tokens.Refresh.IN_BACKGROUND) return current
        // Where the refresh fails, the server may still take the old token.
        return next.handle { held: Tokens.Held?, _ -> held?.takeIf { it.token != null } ?: current }.awaitShared()
    }

    suspend fun mayBeAnotherAccount(suppliedBefore: String?, suppliedNow: String?): Boolean {
        if (suppliedBefore == null || suppliedNow == suppliedBefore) return false
        return suppliedNow != tokens.settled(suppliedBefore, callers).awaitShared().token
    }

    suspend fun refreshed(used: Tokens.Held, supplied: String?): Tokens.Held = try {
        sharedRefresh(used, supplied).awaitShared()
    } catch (failure: RefreshFailure) {
        val what = "no token could be got: ${failure.message}"
        val cause = failure.cause
        if (cause is AddressRefusedException) throw AddressRefusedException(what, cause.address(), call)
        throw KyException(what, call, cause)
    }

    private suspend fun ask(action: Hook.Action): String? {
        if (action !is SuspendingAction) return action.perform(marks, call) as String?
        val answer = withContext(StageMarks.CURRENT.asContextElement(marks)) { runCatching { action.run(marks, call) } }
        return answer.getOrThrow() as String?
    }

    /** Joins the refresh that is running, or starts one. [onFailure] hears only of one that it starts. */
    private suspend fun sharedRefresh(
        used: Tokens.Held,
        supplied: String?,
        onFailure: (Throwable) -> Unit = {},
    ): CompletableFuture<Tokens.Held> {
        val scope = call.detachedScope(currentCoroutineContext())
        return tokens.after(used, supplied, callers, call.options.clock()) {
            val result = CompletableFuture<Tokens.Held>()
            scope.launch {
                runCatching { refresh() }
                    .onSuccess(result::complete)
                    .onFailure(result::completeExceptionally)
                    .onFailure(onFailure)
            }
            result
        }
    }

    private suspend fun refresh(): Tokens.Held {
        val own = call.detached()
        val message = { "the refresh took over ${rules.refreshTimeout.toMillis()} ms; refreshTimeout sets this limit" }
        val held = try {
            own.within(rules.refreshTimeout, message) { newToken() }
        } catch (failure: KyException) {
            throw if (own.owns(failure)) RefreshFailure(message(), null) else failure
        } catch (cancellation: CancellationException) {
            // Passed on as it is, it would look to each waiter like its own cancellation.
            throw RefreshFailure("the refresh was cancelled", cancellation)
        }
        StageMarks.during(marks) { Listeners.tell(listOfNotNull(held.token), rules.onRefresh) }
        return held
    }

    private suspend fun newToken(): Tokens.Held {
        val refresher = rules.refresher ?: return granted(checkNotNull(rules.clientCredentials))
        return Tokens.Held(ask(refresher), call.now(), null)
    }

    private suspend fun granted(grant: ClientCredentials): Tokens.Held {
        val asked = call.now()
        val options = ClientCredentials.options(call.options)
        val spec = CallSpec(call.spec.client, "POST", grant.request(), options, call.codec)
        val showsReason = call.options.showServerReason()
        val consumer =
            BufferedConsumer("application/json") { grant.read(it.text(), rules.scheme, asked, showsReason, this) }
        try {
            return runCall(spec, consumer, CallerSnapshot(spec))
        } catch (failure: KyException) {
            val explained = if (showsReason && failure is HttpStatusException) grant.explained(failure) else failure
            throw RefreshFailure(explained.message.orEmpty(), explained)
        }
    }
}

/** Each waiter turns this into an error of its own call. */
private class RefreshFailure(message: String, cause: Throwable?) : Exception(message, cause)

/** The call goes on with the old token, so only the log shows the failure. */
private fun logFailedRefresh(failure: Throwable) {
    val log = LoggerFactory.getLogger("dev.kyjvm")
    val what = "A token could not be refreshed, so the old one stays in use"
    if (failure is RefreshFailure) log.warn("$what: ${failure.message}") else log.warn(what, failure)
}
