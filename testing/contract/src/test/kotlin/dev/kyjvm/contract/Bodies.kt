package dev.kyjvm.contract

import dev.kyjvm.Checksum
import dev.kyjvm.dsl.*
import dev.kyjvm.testing.Reply
import java.io.ByteArrayOutputStream
import java.util.zip.GZIPOutputStream

fun noise(size: Int, seed: Int = 1): ByteArray = kotlin.random.Random(seed).nextBytes(size)

fun gzip(bytes: ByteArray): ByteArray =
    ByteArrayOutputStream().also { out -> GZIPOutputStream(out).use { it.write(bytes) } }.toByteArray()

fun sha256(bytes: ByteArray): Checksum =
    Checksum.sha256(java.security.MessageDigest.getInstance("SHA-256").digest(bytes).toHexString())

/** Announces the whole body, sends its first bytes, and closes. */
fun cut(body: ByteArray, sent: Int, headers: String = "", status: Int = 200): Reply = Reply.raw(
    "HTTP/1.1 $status Cut\r\nContent-Length: ${body.size}\r\n$headers\r\n" + String(body, 0, sent, Charsets.ISO_8859_1),
)

/** Sends the text, and closes one byte before the announced end. */
fun cutAfter(text: String, headers: String = ""): Reply = cut("$text.".toByteArray(), text.toByteArray().size, headers)

fun pieces(vararg pieces: String, headers: String = ""): Reply =
    Reply.chunked(headers) { out -> pieces.forEach { out.write(it.toByteArray()) } }

fun endless(text: String, headers: String = ""): Reply =
    Reply.chunked(headers) { out -> while (true) out.write(text.toByteArray()) }
