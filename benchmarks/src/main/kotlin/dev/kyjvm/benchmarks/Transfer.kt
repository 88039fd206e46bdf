package dev.kyjvm.benchmarks

import dev.kyjvm.ProgressListener
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.CioEngine
import dev.kyjvm.engine.Engine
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
import okhttp3.RequestBody.Companion.asRequestBody
import java.io.File
import java.io.InputStream
import java.net.URI
import java.net.http.HttpRequest
import java.net.http.HttpResponse
import kotlin.system.exitProcess

/** Runs in a JVM of its own, and prints MiB a second down and up. Arguments: nginx's, and one of [NAMES]. */
internal object Transfer {
    val NAMES = ENGINES.keys.flatMap { listOf("ky on $it", "bare $it") }

    private val buffer = ByteArray(64 * 1024)

    /** The first gives the bytes that it has read and dropped, and the second the status. */
    private class Mover(val download: (String) -> Long, val upload: (String, File) -> Int)

    @JvmStatic
    fun main(args: Array<String>) {
        val mover = mover(args[3], File(args[2], "certificate.pem").readText())
        val down = { check(mover.download("${args[0]}/large") == GIBIBYTE) }
        val up = { check(mover.upload("${args[0]}/upload", File(args[2], "large")) == 201) }
        val rates = listOf(down, up).map { move ->
            // The first of the two warms up.
            val millis = List(2) { kotlin.system.measureTimeMillis(move).also { File(args[2], "upload").delete() } }
            (GIBIBYTE shr 20) * 1000 / millis.last()
        }
        println(rates.joinToString(" "))
        exitProcess(0)
    }

    private fun mover(name: String, pem: String): Mover = when (name) {
        "bare OkHttp" -> okHttp(pem).let { client ->
            fun at(url: String) = okhttp3.Request.Builder().url(url)
            Mover(
                { client.newCall(at(it).build()).execute().body.byteStream().drain() },
                { url, file -> client.newCall(at(url).put(file.asRequestBody()).build()).execute().use { it.code } },
            )
        }

        "bare JDK" -> jdk(pem).let { client ->
            fun at(url: String) = HttpRequest.newBuilder(URI(url))
            Mover(
                { client.send(at(it).build(), HttpResponse.BodyHandlers.ofInputStream()).body().drain() },
                { url, file ->
                    val request = at(url).PUT(HttpRequest.BodyPublishers.ofFile(file.toPath())).build()
                    client.send(request, HttpResponse.BodyHandlers.discarding()).statusCode()
                },
            )
        }

        "bare CIO" -> ktorMover(ktorCio(pem))

        "ky on CIO" -> kyMover(CioEngine.withoutFallback())

        else -> kyMover(ENGINES.getValue(name.removePrefix("ky on "))())
    }

    private fun kyMover(own: Engine): Mover {
        var moved = 0L
        val listener = ProgressListener { progress, _ -> moved = progress.transferredBytes }
        val api = Ky.create { it.engine(own) }
        return Mover(
            { url ->
                var read = 0L
                api.get(url) { it.onDownloadProgress(listener) }.chunks().forEach { read += it.size }.join()
                read.also { check(it == moved) }
            },
            { url, file ->
                api.put(url) { it.body(Body.of(file.toPath())).onUploadProgress(listener) }.blocking().send().status
            },
        )
    }

    private fun ktorMover(client: io.ktor.client.HttpClient) = Mover(
        { url ->
            runBlocking {
                client.prepareGet(url).execute { reply ->
                    reply.bodyAsChannel().let { count { it.readAvailable(buffer) } }
                }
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
}
