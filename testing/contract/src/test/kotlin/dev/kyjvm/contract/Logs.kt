package dev.kyjvm.contract

import java.util.concurrent.CopyOnWriteArrayList
import java.util.logging.Handler
import java.util.logging.LogRecord
import java.util.logging.Logger

/** The messages that the library logs while the block runs. */
suspend fun loggedDuring(block: suspend () -> Unit): List<String> {
    val lines = CopyOnWriteArrayList<String>()
    val handler = object : Handler() {
        override fun publish(record: LogRecord) {
            lines += record.message
        }

        override fun flush() = Unit

        override fun close() = Unit
    }
    val log = Logger.getLogger("dev.kyjvm")
    log.addHandler(handler)
    try {
        block()
    } finally {
        log.removeHandler(handler)
    }
    return lines
}
