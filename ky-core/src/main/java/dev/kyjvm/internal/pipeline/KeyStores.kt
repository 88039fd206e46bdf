package dev.kyjvm.internal.pipeline

import dev.kyjvm.internal.options.NetworkSettings
import dev.kyjvm.internal.tls.TlsSetup

/** The cache and the default engine ask for the client's certificates on the caller's thread, which must not block. */
internal suspend fun RunningCall.readKeyStoreAhead() {
    val tls = TlsSetup.of(settings[NetworkSettings.TLS])
    if (tls.hasUnreadKeyStore()) onWorker { tls.keys() }
}
