package dev.kyjvm.benchmarks.transfer

import dev.kyjvm.benchmarks.GIBIBYTE
import java.net.InetAddress
import java.net.InetSocketAddress
import java.nio.ByteBuffer
import java.nio.channels.ServerSocketChannel
import java.nio.channels.SocketChannel
import kotlin.concurrent.thread

/** Reads uploads of 1 GiB, drops them and answers 204. nginx would write them to disk, which sets the pace. */
internal class Sink : AutoCloseable {
    private val server = ServerSocketChannel.open().bind(InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
    private val buffer = ByteBuffer.allocateDirect(1 shl 20)
    val port = server.socket().localPort

    init {
        // A broken upload gets no answer, so its client reports it.
        thread(isDaemon = true) { while (server.isOpen) runCatching { server.accept().use(::serve) } }
    }

    private fun serve(client: SocketChannel) {
        val head = StringBuilder()
        while (!head.endsWith("\r\n\r\n")) {
            check(client.read(buffer.clear().limit(1)) == 1)
            head.append(buffer.get(0).toInt().toChar())
        }
        check(head.contains("Content-Length: $GIBIBYTE\r\n", ignoreCase = true))
        if (head.contains("100-continue", ignoreCase = true)) client.send("HTTP/1.1 100 Continue")
        var left = GIBIBYTE
        while (left > 0) left -= client.read(buffer.clear()).also { check(it >= 0) }
        client.send("HTTP/1.1 204 No Content\r\nConnection: close")
    }

    private fun SocketChannel.send(head: String) = write(ByteBuffer.wrap("$head\r\n\r\n".toByteArray()))

    override fun close() = server.close()
}
