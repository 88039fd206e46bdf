package dev.kyjvm.internal.feature.auth

import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.call.metadata
import dev.kyjvm.internal.call.requireUnspentBody
import dev.kyjvm.internal.call.statusError
import dev.kyjvm.internal.request.Methods

/**
 * Adds one kind of credentials to each attempt, for the origins that they are meant for. Where the server turns them
 * down, it refreshes them once and sends once more. A call that is made to get these credentials passes by.
 */
internal class AuthStage(private val tokens: Tokens) : Stage {
    private val rules = tokens.rules

    override suspend fun intercept(request: Request, chain: Chain): Response {
        val call = chain.call
        if (rules in call.caller.stageMarks || !rules.appliesTo(request, call.options, call.foreignLink != null)) {
            return chain.proceed(request)
        }
        val source = TokenSource(call, tokens)
        val supplied = source.supplied()
        val held = source.toSend(supplied)
        val sent = rules.with(request, held.token)
        val response = chain.proceed(sent)
        if (!rules.canRefresh() || response.metadata.isFinal || !rules.isRejection(sent, response)) return response

        val suppliedNow = source.supplied()
        // A token that came by no refresh of ours may be another account's, which must not get this request's effects.
        if (!Methods.isSafe(request.method()) && source.mayBeAnotherAccount(supplied, suppliedNow)) return response
        val token = source.refreshed(held, suppliedNow).token ?: return response
        if (request.body()?.spent() == true) {
            if (call.options.throwsOn(response.status())) call.requireUnspentBody(call.statusError(response))
            return response
        }
        return chain.proceed(rules.with(request, token))
    }
}
