package dev.kyjvm.internal.call

import dev.kyjvm.Phase
import dev.kyjvm.http.Request
import dev.kyjvm.internal.options.Hook

/** A digest of the credentials that this request has, and that the rest of the chain may add. */
internal fun Chain.credentialsFingerprint(request: Request): String {
    val later = laterHooks()
    check(later.none { it.phase == Phase.AUTH }) {
        "The credentials are not known until Phase.AUTH has run: add this stage at Phase.AUTH.after() or later"
    }
    return CredentialFingerprint.of(request, call.options, call.caller.context, later)
}

internal fun Chain.mayAddCredentials(): Boolean = CredentialFingerprint.mayBeSignedLater(call.options, laterHooks())

private fun Chain.laterHooks(): List<Hook> = remaining.filterIsInstance<InterceptorStage>().map { it.hook }
