package dev.kyjvm.contract.plugin

import java.util.UUID
import java.util.concurrent.CopyOnWriteArrayList
import java.util.logging.Handler
import java.util.logging.Level
import java.util.logging.LogRecord
import java.util.logging.Logger

/** What is logged about the store with this key prefix. */
class RedisLog :
    Handler(),
    AutoCloseable {
    val prefix = "${UUID.randomUUID()}"
    val warnings = CopyOnWriteArrayList<String>()
    val notices = CopyOnWriteArrayList<String>()
    private val logger = Logger.getLogger("dev.kyjvm").also { it.addHandler(this) }

    override fun publish(record: LogRecord) {
        if (prefix in record.message) (if (record.level == Level.WARNING) warnings else notices) += record.message
    }

    /** A first connection that was slow is not what a test is about. */
    fun clear() = listOf(warnings, notices).forEach { it.clear() }

    override fun flush() = Unit

    override fun close() = logger.removeHandler(this)
}
