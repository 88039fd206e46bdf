package dev.kyjvm.benchmarks

import com.sun.management.UnixOperatingSystemMXBean
import dev.kyjvm.dsl.*
import java.lang.management.ManagementFactory

private const val HEAP_SLACK = 32L shl 20

/** Threads that are in use, open files, and the heap after a collection. Idle pool threads end by themselves. */
internal data class Resources(val busyThreads: Int, val files: Long, val heap: Long) {
    fun exceeds(before: Resources) = busyThreads > before.busyThreads || files > before.files ||
        heap > before.heap + HEAP_SLACK

    companion object {
        fun now(): Resources {
            System.gc()
            val busy = Thread.getAllStackTraces().values.count { stack ->
                stack.none { it.methodName in setOf("getTask", "tryPark", "awaitWork") } &&
                    stack.any {
                        it.className.startsWith("dev.kyjvm") || "ktor" in it.className || "net.http" in it.className ||
                            "http2" in it.className || "io.netty" in it.className
                    } &&
                    stack.none { it.className.endsWith("RealTime") }
            }
            val files =
                (ManagementFactory.getOperatingSystemMXBean() as UnixOperatingSystemMXBean).openFileDescriptorCount
            return Resources(busy, files, ManagementFactory.getMemoryMXBean().heapMemoryUsage.used)
        }
    }
}

/** The JDK's client frees its connections only once it has been collected. */
internal fun settled(baseline: Resources?): Resources {
    var last = Resources.now()
    repeat(40) {
        Thread.sleep(if (baseline == null) 3500 else 500)
        val next = Resources.now()
        if (if (baseline == null) next.files == last.files else !next.exceeds(baseline)) return next
        last = next
    }
    return last
}
