package dev.kyjvm.benchmarks.clients

import dev.kyjvm.benchmarks.orderBytes
import dev.kyjvm.benchmarks.orderOf
import java.net.URI
import java.net.http.HttpClient
import java.net.http.HttpRequest
import java.net.http.HttpResponse
import java.net.http.HttpResponse.BodyHandlers

internal fun jdk(setup: Setup): HttpClient = HttpClient.newBuilder()
    .version(if (setup.http2) HttpClient.Version.HTTP_2 else HttpClient.Version.HTTP_1_1)
    .sslContext(setup.trust.sslContext())
    .build()

internal fun jdkBlocking(setup: Setup): Contender {
    val client = jdk(setup)
    return Contender.Blocking { url, post -> client.send(request(url, post), BodyHandlers.ofByteArray()).order() }
}

internal fun jdkFutures(setup: Setup): Contender {
    val client = jdk(setup)
    return Contender.Async { url, post ->
        client.sendAsync(request(url, post), BodyHandlers.ofByteArray()).thenApply { it.order() }
    }
}

private fun request(url: String, post: Boolean) = HttpRequest.newBuilder(URI(url)).header("Accept", JSON)
    .apply { if (post) header("Content-Type", JSON).POST(HttpRequest.BodyPublishers.ofByteArray(orderBytes())) }.build()

private fun HttpResponse<ByteArray>.order() = if (statusCode() == 200) orderOf(body()) else null
