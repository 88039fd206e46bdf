package dev.kyjvm.internal.engine.cio

import dev.kyjvm.engine.WebSocketFrame
import dev.kyjvm.engine.WebSocketFrame.Kind
import dev.kyjvm.internal.engine.common.BrokenReply
import dev.kyjvm.internal.format.bytes.Buffers
import io.ktor.utils.io.ByteReadChannel
import io.ktor.utils.io.ByteWriteChannel
import io.ktor.utils.io.availableForRead
import io.ktor.utils.io.readByte
import io.ktor.utils.io.readByteArray
import io.ktor.utils.io.writeFully
import io.ktor.websocket.Frame
import io.ktor.websocket.FrameParser
import io.ktor.websocket.FrameType
import io.ktor.websocket.ProtocolViolationException
import io.ktor.websocket.Serializer
import java.io.EOFException
import java.nio.ByteBuffer

private const val LARGEST_PART = 64 * 1024
private const val LONGEST_HEADER = 14

/**
 * Moves frames over an upgraded connection with Ktor's parser and serializer. Ktor's own session is of no use here: it
 * reads ahead without a limit, and starts before a size can be set.
 */
internal class CioFrames(private val input: ByteReadChannel, private val output: ByteWriteChannel) {
    private val parser = FrameParser()
    private val header = ByteBuffer.allocate(LONGEST_HEADER)
    private var leftOfFrame = 0L

    private val serializer = Serializer().apply { masking = true }
    private val outgoing = ByteBuffer.allocate(LARGEST_PART / 4)

    /** Gives a frame in parts, as its bytes arrive. */
    suspend fun read(): WebSocketFrame = try {
        if (!parser.bodyReady) readHeader()
        val kind = Kind.valueOf(parser.frameType.name)
        val payload = input.readByteArray(sizeOfNextPart())
        leftOfFrame -= payload.size
        val isLast = leftOfFrame == 0L && parser.fin
        if (leftOfFrame == 0L) parser.bodyComplete()
        if (isLast) WebSocketFrame.of(kind, payload) else WebSocketFrame.ofPart(kind, payload)
    } catch (_: EOFException) {
        throw BrokenReply.lostWebSocket()
    } catch (_: ProtocolViolationException) {
        throw BrokenReply.brokenFrame()
    }

    suspend fun write(frame: WebSocketFrame) {
        serializer.enqueue(
            Frame.byType(true, FrameType.valueOf(frame.kind().name), frame.payload(), false, false, false),
        )
        while (serializer.hasOutstandingBytes) {
            serializer.serialize(outgoing)
            Buffers.flip(outgoing)
            output.writeFully(outgoing)
            outgoing.compact()
            output.flush()
        }
    }

    private suspend fun sizeOfNextPart(): Int {
        if (parser.frameType.controlFrame || leftOfFrame == 0L) return leftOfFrame.toInt()
        input.awaitContent()
        return minOf(leftOfFrame, input.availableForRead.coerceIn(1, LARGEST_PART).toLong()).toInt()
    }

    private suspend fun readHeader() {
        while (!parser.bodyReady) {
            header.put(input.readByte())
            Buffers.flip(header)
            parser.frame(header)
            header.compact()
        }
        if (parser.mask || parser.rsv1 || parser.rsv2 || parser.rsv3 ||
            parser.length < 0
        ) {
            throw BrokenReply.brokenFrame()
        }
        leftOfFrame = parser.length
    }
}
