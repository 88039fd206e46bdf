package dev.kyjvm.benchmarks.clients

import dev.kyjvm.benchmarks.orderBytes
import dev.kyjvm.benchmarks.orderOf
import io.netty.buffer.Unpooled
import reactor.core.publisher.Mono
import reactor.netty.http.Http11SslContextSpec
import reactor.netty.http.Http2SslContextSpec
import reactor.netty.http.HttpProtocol
import reactor.netty.http.client.Http2AllocationStrategy
import reactor.netty.http.client.HttpClient
import reactor.netty.resources.ConnectionProvider
import reactor.netty.tcp.SslProvider

/** It finds epoll by itself. */
internal fun reactorNetty(setup: Setup): Contender {
    val pool = ConnectionProvider.builder("benchmark").pendingAcquireMaxCount(-1)
    if (setup.http2) {
        pool.allocationStrategy(Http2AllocationStrategy.builder().minConnections(1).maxConnections(1).build())
    } else {
        pool.maxConnections(setup.poolSize)
    }
    val tls: SslProvider.GenericSslContextSpec<*> = if (setup.http2) {
        Http2SslContextSpec.forClient().configure { it.trustManager(setup.trust.trustManager) }
    } else {
        Http11SslContextSpec.forClient().configure { it.trustManager(setup.trust.trustManager) }
    }
    val client = HttpClient.create(pool.build())
        .protocol(if (setup.http2) HttpProtocol.H2 else HttpProtocol.HTTP11)
        .secure { it.sslContext(tls) }
        .headers { it.set("Accept", JSON) }
    val gets = client.get()
    val posts = client.headers { it.set("Content-Type", JSON) }.post()
    return Contender.Async { url, post ->
        val request = if (post) posts.uri(url).send(Mono.just(Unpooled.wrappedBuffer(orderBytes()))) else gets.uri(url)
        request.responseSingle { reply, body ->
            check(reply.status().code() == 200)
            body.asByteArray()
        }.map(::orderOf).toFuture()
    }
}
