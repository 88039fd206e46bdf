package dev.kyjvm.benchmarks.load

import dev.kyjvm.benchmarks.answerCommands
import dev.kyjvm.benchmarks.clients.CONTENDERS
import dev.kyjvm.benchmarks.clients.Setup
import java.io.File

/**
 * The JVM of one contender. Its arguments are the contender, the certificate's file and its largest work. A command is
 * a work, a URL and the milliseconds to measure. Without the milliseconds, each caller makes one call.
 */
internal object LoadMain {
    @JvmStatic
    fun main(args: Array<String>) {
        val largest = Work(args[2])
        val contender = CONTENDERS.getValue(args[0])(Setup(File(args[1]).readText(), largest.http2, largest.atOnce))
        answerCommands { command ->
            val loop = ClosedLoop(contender, Work(command[0]), url = command[1])
            if (command.size > 2) {
                loop.measure(command[2].toLong())
            } else {
                loop.callOnce()
                emptyList()
            }
        }
    }
}
