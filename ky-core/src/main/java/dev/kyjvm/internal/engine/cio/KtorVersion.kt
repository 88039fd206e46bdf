package dev.kyjvm.internal.engine.cio

import io.ktor.client.engine.cio.CIOEngineConfig
import kotlinx.coroutines.runInterruptible
import java.net.InetAddress

/** What differs between the versions of Ktor. */
internal object KtorVersion {
    private val resolverSetter = try {
        CIOEngineConfig::class.java.getMethod("setDnsResolver", Function2::class.java)
    } catch (absent: NoSuchMethodException) {
        null
    }

    private val resolver: suspend (String) -> List<String> =
        { host -> runInterruptible { InetAddress.getAllByName(host).map { it.hostAddress } } }

    /** Before 3.6, which brought the resolver. */
    @JvmField val IS_OLDER: Boolean = resolverSetter == null

    /** Without a resolver, CIO checks an IP address under the name that a reverse look-up gives. */
    fun setResolver(config: CIOEngineConfig) {
        resolverSetter?.invoke(config, resolver)
    }
}
