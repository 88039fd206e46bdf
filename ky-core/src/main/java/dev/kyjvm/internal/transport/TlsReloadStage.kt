package dev.kyjvm.internal.transport

import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.coroutines.awaitShared
import dev.kyjvm.internal.tls.TlsSource

/**
 * Waits for the check of rotating certificate files, if one is due. It runs once an attempt and before the cache, so
 * that retries, reconnections and the fingerprint of the credentials all see the new content.
 */
internal object TlsReloadStage : Stage {
    fun appliesTo(call: CallContext) = TlsSource.of(call.options.tls()).mayChange()

    override suspend fun intercept(request: Request, chain: Chain): Response {
        val call = chain.call
        TlsSource.of(call.options.tls()).checkFiles(call.now(), call.scheduler()).forEach { it.awaitShared() }
        return chain.proceed(request)
    }
}
