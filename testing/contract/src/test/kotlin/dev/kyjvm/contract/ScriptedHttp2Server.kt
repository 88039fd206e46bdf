package dev.kyjvm.contract

import java.io.DataInputStream
import java.net.InetAddress
import java.net.ServerSocket
import java.net.Socket
import java.nio.ByteBuffer
import kotlin.concurrent.thread

private const val PREFACE_SIZE = 24

/** The types of frames, and their flags. */
object Frames {
    const val DATA = 0
    const val HEADERS = 1
    const val RST_STREAM = 3
    const val SETTINGS = 4
    const val GOAWAY = 7
    const val WINDOW_UPDATE = 8
    const val CONTINUATION = 9

    const val END_STREAM = 1
    const val END_HEADERS = 4
}

/** A frame that a client has sent. What is sent in answer goes to the same stream, unless another is named. */
class Frame(val socket: Socket, val stream: Int, val type: Int, val size: Int, val isLast: Boolean) {
    fun send(type: Int, flags: Int, payloadInHex: String, streamId: Int = stream) {
        val payload = payloadInHex.hexToByteArray()
        val head = ByteBuffer.allocate(9).putInt(payload.size shl 8 or type).put(flags.toByte()).putInt(streamId)
        socket.getOutputStream().write(head.array() + payload)
    }
}

/** Speaks HTTP/2 without TLS, to send frames that no real server would. The greeting starts each connection. */
class ScriptedHttp2Server(
    private val greeting: Frame.() -> Unit = { send(Frames.SETTINGS, 0, "") },
    private val onFrame: Frame.() -> Unit,
) : AutoCloseable {
    private val listener = ServerSocket(0, 5, InetAddress.getLoopbackAddress())
    val url = "http://127.0.0.1:${listener.localPort}/"

    init {
        thread(isDaemon = true) {
            while (true) {
                val socket = runCatching { listener.accept() }.getOrNull() ?: break
                thread(isDaemon = true) { runCatching { socket.use(::serve) } }
            }
        }
    }

    private fun serve(socket: Socket) {
        val input = DataInputStream(socket.getInputStream()).apply { readNBytes(PREFACE_SIZE) }
        Frame(socket, stream = 0, Frames.SETTINGS, size = 0, isLast = false).greeting()
        while (true) {
            val (size, type) = input.readInt().let { (it ushr 8) to (it and 0xFF) }
            val isLast = input.read() and Frames.END_STREAM != 0
            val frame = Frame(socket, input.readInt(), type, size, isLast)
            input.readNBytes(size)
            frame.onFrame()
        }
    }

    override fun close() = listener.close()
}
