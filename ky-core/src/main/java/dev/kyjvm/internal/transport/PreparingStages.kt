package dev.kyjvm.internal.transport

import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallChain
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.CallStage
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.coroutines.onWorker
import dev.kyjvm.internal.request.WireRequests
import dev.kyjvm.internal.tls.TlsSetup

/**
 * Reads the JVM's key store on a worker. The cache and the default engine would read it on a thread that must not
 * block.
 */
internal object KeyStoreStage : CallStage() {
    override fun appliesTo(call: CallContext) = TlsSetup.of(call.options.tls()).hasUnreadKeyStore()

    override suspend fun intercept(call: CallContext, chain: CallChain): Any? {
        onWorker { TlsSetup.of(call.options.tls()).keys() }
        return chain.proceed()
    }
}

/** Adds the headers that the request implies, such as Content-Type, so that hop interceptors see what will be sent. */
internal object DefaultHeadersStage : Stage {
    override suspend fun intercept(request: Request, chain: Chain): Response =
        chain.proceed(WireRequests.completed(request))
}
