package dev.kyjvm.benchmarks.transfer

import dev.kyjvm.benchmarks.GIBIBYTE
import dev.kyjvm.benchmarks.answerCommands
import dev.kyjvm.benchmarks.clients.Setup
import java.io.File

/**
 * The JVM of one mover. Its arguments are the mover and the certificate's file. A command is a URL to download, or a
 * URL and the file to upload. The answer is the seconds that it took.
 */
internal object TransferMain {
    @JvmStatic
    fun main(args: Array<String>) {
        val mover = MOVERS.getValue(args[0])(Setup(File(args[1]).readText()))
        answerCommands { command ->
            val start = System.nanoTime()
            if (command.size == 1) {
                check(mover.download(command[0]) == GIBIBYTE) { "The download is not whole" }
            } else {
                check(mover.upload(command[0], File(command[1])) == 204) { "The upload was refused" }
            }
            listOf((System.nanoTime() - start) / 1e9)
        }
    }
}
