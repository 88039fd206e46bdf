package dev.kyjvm.internal.engine.cio

import dev.kyjvm.internal.engine.common.BrokenReply
import dev.kyjvm.internal.engine.common.ByteEscapes
import dev.kyjvm.internal.engine.common.HeadScanner
import dev.kyjvm.internal.engine.common.RawHead
import dev.kyjvm.internal.format.text.HeaderText
import io.ktor.utils.io.ByteReadChannel
import io.ktor.utils.io.InternalAPI
import kotlinx.io.Buffer
import kotlinx.io.bytestring.encodeToByteString
import kotlinx.io.indexOf
import kotlinx.io.readByteArray
import kotlinx.io.readString

// Changes to the head at the start of a channel, before CIO reads it.

private const val SCAN_STEP = 1024
private const val LONGEST_REFUSAL = 64 * 1024
private const val BLANK_LINE = "\r\n\r\n"

/**
 * The [body] is there only for a refusal that has arrived whole. The reset that may follow it would make CIO drop it.
 */
internal class TakenHead(val raw: RawHead, val body: ByteArray?)

@OptIn(InternalAPI::class)
private val ByteReadChannel.unread: Buffer get() = readBuffer as Buffer

/**
 * Takes a reply's head, after any 1xx replies, and leaves only its status and framing for CIO. Null where there is no
 * HTTP/1 reply, which CIO then reports.
 */
internal suspend fun ByteReadChannel.takeHead(onSwitch: suspend (RawHead) -> Unit): TakenHead? {
    var scanner = HeadScanner()
    while (true) {
        val head = scan(scanner) ?: return null
        unread.skip(scanner.scanned().toLong())
        if (head.status() == 101) onSwitch(head)
        if (!head.isInterim) {
            return TakenHead(head, refusalsBody(head)).also { unread.prepend(framingOf(head).toByteArray()) }
        }
        scanner = scanner.next()
    }
}

/** Gives a request's head the bytes that its [ByteEscapes] stand for. */
internal suspend fun ByteReadChannel.undoEscapesInHead() {
    val blankLine = BLANK_LINE.encodeToByteString()
    while (unread.indexOf(blankLine) < 0) {
        if (!awaitContent(unread.size.toInt() + 1)) return
    }
    val head = unread.readString(unread.indexOf(blankLine))
    unread.prepend(ByteEscapes.rawOf(head).toByteArray(Charsets.ISO_8859_1))
}

private suspend fun ByteReadChannel.scan(scanner: HeadScanner): RawHead? {
    val step = ByteArray(SCAN_STEP)
    while (awaitContent(scanner.scanned() + 1)) {
        val unscanned = unread.peek().apply { skip(scanner.scanned().toLong()) }
        if (scanner.reachesEnd(step, unscanned.readAtMostTo(step))) return scanner.head()
    }
    if (scanner.scanned() > 0) throw BrokenReply("the connection ended inside the reply's headers")
    return null
}

private fun ByteReadChannel.refusalsBody(head: RawHead): ByteArray? {
    if (head.status() < 300 || head["Transfer-Encoding"] != null) return null
    val length = head["Content-Length"]?.toIntOrNull()?.takeIf { it in 1..LONGEST_REFUSAL && it <= unread.size }
    return length?.let(unread.peek()::readByteArray)
}

private fun framingOf(head: RawHead): String {
    val length = head["Content-Length"]?.toLongOrNull()
    val framing = when {
        head["Transfer-Encoding"] != null -> "Transfer-Encoding: chunked"
        length != null -> "Content-Length: $length"
        else -> "Connection: close"
    }
    return HeaderText.text(head.statusLine()) + "\r\n" + framing + BLANK_LINE
}

private fun Buffer.prepend(bytes: ByteArray) {
    val rest = Buffer().also { transferTo(it) }
    write(bytes)
    transferFrom(rest)
}
