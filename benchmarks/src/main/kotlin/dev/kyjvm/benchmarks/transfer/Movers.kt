package dev.kyjvm.benchmarks.transfer

import dev.kyjvm.ProgressListener
import dev.kyjvm.benchmarks.clients.ENGINES
import dev.kyjvm.benchmarks.clients.Setup
import dev.kyjvm.benchmarks.clients.cio
import dev.kyjvm.benchmarks.clients.javaClient
import dev.kyjvm.benchmarks.clients.jdk
import dev.kyjvm.benchmarks.clients.okHttp
import dev.kyjvm.engine.CioEngine
import dev.kyjvm.http.Body
import dev.kyjvm.interop.Ky
import io.ktor.client.request.prepareGet
import io.ktor.client.request.put
import io.ktor.client.request.setBody
import io.ktor.client.statement.bodyAsChannel
import io.ktor.http.content.OutgoingContent
import io.ktor.util.cio.readChannel
import io.ktor.utils.io.readAvailable
import kotlinx.coroutines.runBlocking
import okhttp3.OkHttpClient
import okhttp3.RequestBody.Companion.asRequestBody
import java.io.File
import java.io.InputStream
import java.net.URI
import java.net.http.HttpClient
import java.net.http.HttpRequest
import java.net.http.HttpResponse

/** [download] gives the bytes that it has read and dropped, and [upload] the status. */
internal class Mover(val download: (url: String) -> Long, val upload: (url: String, File) -> Int)

internal val MOVERS: Map<String, (Setup) -> Mover> = buildMap {
    for ((name, engine) in ENGINES + ("CIO" to { CioEngine.withoutFallback() })) {
        put("ky on $name") { kyMover(javaClient(engine(), it)) }
    }
    put("OkHttp") { okHttpMover(okHttp(it)) }
    put("JDK") { jdkMover(jdk(it)) }
    put("Ktor on CIO") { ktorMover(cio(it)) }
}

private val buffer = ByteArray(64 * 1024)

private fun kyMover(api: Ky): Mover {
    var reported = 0L
    val listener = ProgressListener { progress, _ -> reported = progress.transferredBytes() }
    return Mover(
        { url ->
            reported = 0
            var read = 0L
            api.get(url) { it.onDownloadProgress(listener) }.chunks().forEach { read += it.size }.join()
            read.also { check(reported == read) { "Progress ended at $reported bytes" } }
        },
        { url, file ->
            reported = 0
            val reply = api.put(url) { it.body(Body.of(file.toPath())).onUploadProgress(listener) }.blocking().send()
            reply.status().also { check(reported == file.length()) { "Progress ended at $reported bytes" } }
        },
    )
}

private fun okHttpMover(client: OkHttpClient): Mover {
    fun at(url: String) = okhttp3.Request.Builder().url(url)
    return Mover(
        { client.newCall(at(it).build()).execute().body.byteStream().drain() },
        { url, file -> client.newCall(at(url).put(file.asRequestBody()).build()).execute().use { it.code } },
    )
}

private fun jdkMover(client: HttpClient): Mover {
    fun at(url: String) = HttpRequest.newBuilder(URI(url))
    return Mover(
        { client.send(at(it).build(), HttpResponse.BodyHandlers.ofInputStream()).body().drain() },
        { url, file ->
            val request = at(url).PUT(HttpRequest.BodyPublishers.ofFile(file.toPath())).build()
            client.send(request, HttpResponse.BodyHandlers.discarding()).statusCode()
        },
    )
}

private fun ktorMover(client: io.ktor.client.HttpClient) = Mover(
    { url ->
        runBlocking {
            client.prepareGet(url).execute { reply -> reply.bodyAsChannel().let { count { it.readAvailable(buffer) } } }
        }
    },
    { url, file ->
        val content = object : OutgoingContent.ReadChannelContent() {
            override val contentLength = file.length()

            override fun readFrom() = file.readChannel()
        }
        runBlocking { client.put(url) { setBody(content) }.status.value }
    },
)

private fun InputStream.drain() = use { count { read(buffer) } }

private inline fun count(read: () -> Int): Long {
    var total = 0L
    while (true) total += read().takeIf { it >= 0 } ?: return total
}
