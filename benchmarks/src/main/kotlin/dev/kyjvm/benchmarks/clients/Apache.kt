package dev.kyjvm.benchmarks.clients

import dev.kyjvm.benchmarks.orderBytes
import dev.kyjvm.benchmarks.orderOf
import org.apache.hc.client5.http.impl.classic.HttpClients
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy
import org.apache.hc.core5.http.ContentType
import org.apache.hc.core5.http.io.entity.EntityUtils
import org.apache.hc.core5.http.io.support.ClassicRequestBuilder
import org.apache.hc.core5.pool.PoolConcurrencyPolicy

/** The classic client, with the pool that takes no global lock. */
internal fun apache(setup: Setup): Contender {
    val pool = PoolingHttpClientConnectionManagerBuilder.create()
        .setPoolConcurrencyPolicy(PoolConcurrencyPolicy.LAX)
        .setMaxConnPerRoute(setup.poolSize)
        .setTlsSocketStrategy(DefaultClientTlsStrategy(setup.trust.sslContext()))
    val client = HttpClients.custom().setConnectionManager(pool.build()).build()
    return Contender.Blocking { url, post ->
        val request = ClassicRequestBuilder.create(if (post) "POST" else "GET").setUri(url).setHeader("Accept", JSON)
        if (post) request.setEntity(orderBytes(), ContentType.APPLICATION_JSON)
        client.execute(request.build()) { if (it.code == 200) orderOf(EntityUtils.toByteArray(it.entity)) else null }
    }
}
