package dev.kyjvm.contract

import com.sun.net.httpserver.HttpServer
import dev.kyjvm.Checksum
import dev.kyjvm.Progress
import dev.kyjvm.dsl.*
import dev.kyjvm.http.Body
import dev.kyjvm.interop.Ky
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.delay
import kotlinx.coroutines.runBlocking
import java.io.InputStream
import java.net.InetAddress
import java.net.InetSocketAddress
import java.nio.file.Files
import java.nio.file.Path
import java.util.zip.CRC32C
import java.util.zip.CheckedInputStream

private const val SIZE = 2L shl 30
private const val PAUSES = 4

/** Bytes that repeat only after a prime number of them, so that a misplaced chunk shows. */
private class Generated : InputStream() {
    private val block = noise(1_000_003)
    private var position = 0L

    override fun read(): Int = if (position == SIZE) -1 else block[(position++ % block.size).toInt()].toInt() and 0xFF

    override fun read(target: ByteArray, offset: Int, length: Int): Int {
        if (position == SIZE) return -1
        val from = (position % block.size).toInt()
        val count = minOf(length.toLong(), SIZE - position, block.size.toLong() - from).toInt()
        block.copyInto(target, offset, from, from + count)
        position += count
        return count
    }
}

/** With pauses, in each of which the sender could fill the heap many times over. */
private fun InputStream.checksum(pauses: Int = 0): Long = CheckedInputStream(this, CRC32C()).use { checked ->
    val buffer = ByteArray(1 shl 16)
    var reads = 0
    while (checked.read(buffer) >= 0) if (reads++ < pauses) Thread.sleep(500)
    checked.checksum.value
}

class LargeTransferTest :
    FunSpec({
        test("2 GiB go down and up in a heap of 64 MB, with progress and with slow readers") {
            val server = HttpServer.create(InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0)
            server.createContext("/") { exchange ->
                if (exchange.requestMethod == "GET") {
                    exchange.sendResponseHeaders(200, SIZE)
                    exchange.responseBody.use { out -> Generated().copyTo(out, 1 shl 16) }
                } else {
                    exchange.responseHeaders.set("Checksum", "${exchange.requestBody.checksum(PAUSES)}")
                    exchange.sendResponseHeaders(204, -1)
                }
                exchange.close()
            }
            server.start()
            try {
                val url = "http://127.0.0.1:${server.address.port}/"
                val sum = Generated().checksum()
                for (wire in Wire.entries - Wire.CIO) {
                    runWithHeap("64m", LargeTransfers::class.java, url, "${tempdir().resolve("big")}", "$wire") shouldBe
                        "$wire: down $SIZE $sum, up $SIZE $sum, slow $sum"
                }
            } finally {
                server.stop(0)
            }
        }
    })

object LargeTransfers {
    @JvmStatic
    fun main(args: Array<String>) = runBlocking {
        val (url, file) = args[0] to Path.of(args[1])
        val ky = ky.create { engine = Wire.valueOf(args[2]).create() }
        var progress: Progress? = null
        ky.download(url, file).collect {
            progress = it
            delay(100)
        }
        print("${args[2]}: down ${progress?.transferredBytes} ${Files.newInputStream(file).checksum()}, ")
        val reply = ky.put(url) {
            body(Body.of(file))
            onUploadProgress { latest, _ -> progress = latest }
        }
        print("up ${progress?.transferredBytes} ${reply.headers["Checksum"]}, ")
        Files.delete(file)
        print("slow ${Ky.of(ky).get(url).blocking().inputStream().checksum(PAUSES)}")
    }
}
