package dev.kyjvm.internal.engine.cio

import io.ktor.client.engine.cio.CIOEngineConfig
import kotlinx.coroutines.currentCoroutineContext

/** What differs between the versions of Ktor. */
internal object KtorVersion {
    private val resolverSetter = try {
        CIOEngineConfig::class.java.getMethod("setDnsResolver", Function2::class.java)
    } catch (absent: NoSuchMethodException) {
        null
    }

    private val resolver: suspend (String) -> List<String> =
        { listOf(checkNotNull(currentCoroutineContext()[ChosenAddress]).literal) }

    /** Before 3.6, which brought the resolver. */
    @JvmField val IS_OLDER: Boolean = resolverSetter == null

    /** With the resolver, CIO connects to the [ChosenAddress], and keeps the host that it was given for TLS. */
    fun setResolver(config: CIOEngineConfig) {
        resolverSetter?.invoke(config, resolver)
    }
}
