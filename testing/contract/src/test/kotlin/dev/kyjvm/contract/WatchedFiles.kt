package dev.kyjvm.contract

import jdk.jfr.Recording
import jdk.jfr.consumer.RecordingFile
import java.io.File
import java.nio.file.Files
import java.nio.file.attribute.PosixFilePermissions

fun File.filesBelow(): List<File> = walk().filter { it.isFile }.toList()

val File.mode: String get() = PosixFilePermissions.toString(Files.getPosixFilePermissions(toPath()))

/** The names of the threads that read or write files below this folder while the block runs. */
suspend fun File.threadsUsingFiles(block: suspend () -> Unit): Set<String> = Recording().use { recording ->
    listOf("jdk.FileRead", "jdk.FileWrite").forEach { recording.enable(it).withoutThreshold() }
    recording.start()
    block()
    recording.stop()
    val dump = Files.createTempFile("files", ".jfr")
    try {
        recording.dump(dump)
        RecordingFile.readAllEvents(dump)
            .filter { it.getString("path").orEmpty().startsWith(path) }
            .mapTo(HashSet()) { it.thread.javaName }
    } finally {
        Files.delete(dump)
    }
}
