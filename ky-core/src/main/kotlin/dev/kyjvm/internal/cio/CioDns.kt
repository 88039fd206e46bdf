package dev.kyjvm.internal.cio

import io.ktor.client.engine.cio.CIOEngineConfig
import kotlinx.coroutines.runInterruptible
import java.net.InetAddress

/** Ktor has this setting from 3.6 on. */
private val SET_RESOLVER = try {
    CIOEngineConfig::class.java.getMethod("setDnsResolver", Function2::class.java)
} catch (absent: NoSuchMethodException) {
    null
}

/** Without a resolver, CIO checks an IP address under the name that a reverse look-up gives. */
internal object CioDns {
    val hasResolver: Boolean = SET_RESOLVER != null

    private val resolver: suspend (String) -> List<String> =
        { host -> runInterruptible { InetAddress.getAllByName(host).map { it.hostAddress } } }

    fun setResolver(config: CIOEngineConfig) {
        SET_RESOLVER?.invoke(config, resolver)
    }
}
