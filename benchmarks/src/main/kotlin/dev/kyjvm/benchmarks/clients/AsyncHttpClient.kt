package dev.kyjvm.benchmarks.clients

import dev.kyjvm.benchmarks.orderBytes
import dev.kyjvm.benchmarks.orderOf
import io.netty.handler.ssl.SslContextBuilder
import org.asynchttpclient.Dsl

/** Its pool has no limit by default. */
internal fun asyncHttpClient(setup: Setup): Contender {
    val tls = SslContextBuilder.forClient().trustManager(setup.trust.trustManager).build()
    val client = Dsl.asyncHttpClient(Dsl.config().setSslContext(tls))
    return Contender.Async { url, post ->
        val request = if (post) {
            client.preparePost(url).setHeader("Content-Type", JSON).setBody(orderBytes())
        } else {
            client.prepareGet(url)
        }
        request.setHeader("Accept", JSON).execute().toCompletableFuture()
            .thenApply { if (it.statusCode == 200) orderOf(it.responseBodyAsBytes) else null }
    }
}
