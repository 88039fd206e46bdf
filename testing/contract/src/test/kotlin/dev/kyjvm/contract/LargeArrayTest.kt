package dev.kyjvm.contract

import dev.kyjvm.dsl.*
import dev.kyjvm.interop.Ky
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import java.io.OutputStream

private const val ITEMS = 100_000L
private const val TEXT_LENGTH = 10_000

/** So many pieces of 10 kB are twice the heap. */
private const val SKIPPED_PIECES = 13_000

private fun OutputStream.writeLargeDocument() {
    val text = "x".repeat(TEXT_LENGTH).toByteArray()
    fun send(part: String) = write(part.toByteArray())
    send("{\"")
    repeat(SKIPPED_PIECES) { write(text) }
    send("\": [{\"rows\": \"")
    repeat(SKIPPED_PIECES) { write(text) }
    send("\"}], \"rows\": [")
    for (id in 1..ITEMS) {
        send("{\"id\": $id, \"text\": \"")
        write(text)
        send(if (id < ITEMS) "\"}," else "\"}]}")
    }
}

class LargeArrayTest :
    FunSpec({
        test("an array of 1 GB passes in a heap of 64 MB, after a key and a value that are larger than the heap") {
            TestServer.start(Reply.chunked("") { out -> out.buffered(1 shl 16).use { it.writeLargeDocument() } }).use {
                runWithHeap("64m", LargeArray::class.java, it.origin()) shouldBe "$ITEMS items in order"
            }
        }
    })

object LargeArray {
    class Row {
        var id = 0L
        var text = ""
    }

    @JvmStatic
    fun main(args: Array<String>) {
        var count = 0L
        Ky.of(ky.create { engine = Wire.OKHTTP.create() }).get(args[0]).jsonArray(Row::class.java, "rows").stream()
            .forEach { row -> check(row.id == ++count && row.text.length == TEXT_LENGTH) }
        print("$count items in order")
    }
}
