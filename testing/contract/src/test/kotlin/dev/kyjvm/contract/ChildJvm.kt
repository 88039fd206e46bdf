package dev.kyjvm.contract

import io.kotest.assertions.withClue
import io.kotest.matchers.shouldBe
import java.io.File
import java.util.concurrent.TimeUnit

/** A main class in a JVM of its own, with which a test talks in lines. A [shellSetup] such as a ulimit runs first. */
class ChildJvm(main: Class<*>, vararg args: Any, shellSetup: String? = null) : AutoCloseable {
    private val process: Process

    init {
        val java = File(System.getProperty("java.home"), "bin/java").path
        val classPath = System.getProperty("surefire.test.class.path") ?: System.getProperty("java.class.path")
        val shell = shellSetup?.let { listOf("bash", "-c", "$it && exec \"$@\"", "bash") }.orEmpty()
        val flags = listOf("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-cp", classPath)
        process = ProcessBuilder(shell + java + flags + main.name + args.map { "$it" })
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start()
    }

    private val input = process.outputWriter()
    private val output = process.inputReader()

    fun send(line: String) = input.run {
        appendLine(line)
        flush()
    }

    fun receive(): String = checkNotNull(output.readLine()) { "The child ended with ${process.waitFor()}" }

    fun ask(line: String): String {
        send(line)
        return receive()
    }

    fun awaitExit() = withClue("the program ends") { process.waitFor(1, TimeUnit.MINUTES) shouldBe true }

    /** Sends SIGKILL. */
    fun kill() {
        process.destroyForcibly().waitFor()
    }

    override fun close() = kill()
}
