package dev.kyjvm.benchmarks.clients

import dev.kyjvm.benchmarks.Order
import dev.kyjvm.benchmarks.orderBytes
import dev.kyjvm.benchmarks.orderOf
import io.vertx.core.Context
import io.vertx.core.Deployable
import io.vertx.core.Future
import io.vertx.core.Vertx
import io.vertx.core.buffer.Buffer
import io.vertx.core.http.HttpClient
import io.vertx.core.http.HttpClientOptions
import io.vertx.core.http.HttpMethod
import io.vertx.core.http.HttpVersion
import io.vertx.core.http.PoolOptions
import io.vertx.core.http.RequestOptions
import io.vertx.core.net.PemTrustOptions
import java.util.concurrent.CompletableFuture
import java.util.concurrent.atomic.AtomicInteger

private const val CLIENT = "client"

/** A verticle with a client of its own on each event loop. A caller stays on its loop, so no call changes threads. */
internal fun vertx(setup: Setup, eventLoops: Int): Contender {
    val vertx = Vertx.vertx()
    val verticles = List(eventLoops) { deployClient(vertx, setup) }
    val callers = AtomicInteger()
    return Contender.Async { url, post ->
        Vertx.currentContext()?.call(url, post) ?: run {
            val verticle = verticles[callers.getAndIncrement() % eventLoops]
            CompletableFuture.supplyAsync({
                verticle.call(url, post)
            }, { task -> verticle.runOnContext { task.run() } })
                .thenCompose { it }
        }
    }
}

private fun deployClient(vertx: Vertx, setup: Setup): Context {
    val options = HttpClientOptions().setTrustOptions(PemTrustOptions().addCertValue(Buffer.buffer(setup.pem)))
    if (setup.http2) options.setProtocolVersion(HttpVersion.HTTP_2).setUseAlpn(true)
    val deployed = CompletableFuture<Context>()
    val verticle = Deployable { context ->
        context.put(CLIENT, vertx.createHttpClient(options, PoolOptions().setHttp1MaxSize(setup.poolSize)))
        Future.succeededFuture(deployed.complete(context))
    }
    vertx.deployVerticle(verticle).await()
    return deployed.join()
}

private fun Context.call(url: String, post: Boolean): CompletableFuture<Order?> {
    val options = RequestOptions().setAbsoluteURI(url).setMethod(if (post) HttpMethod.POST else HttpMethod.GET)
    return get<HttpClient>(CLIENT).request(options).compose { request ->
        request.putHeader("Accept", JSON)
        val sent = if (post) {
            request.putHeader(
                "Content-Type",
                JSON,
            ).send(Buffer.buffer(orderBytes()))
        } else {
            request.send()
        }
        sent.compose { reply -> reply.body().map { if (reply.statusCode() == 200) orderOf(it.bytes) else null } }
    }.toCompletionStage().toCompletableFuture()
}
