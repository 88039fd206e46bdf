package dev.kyjvm.contract

import dev.kyjvm.dsl.*
import io.kotest.assertions.withClue
import io.kotest.matchers.shouldBe
import java.io.File
import java.util.concurrent.TimeUnit

/** ky-netty is on the class path, so a program on the default engine logs this. */
private val ENGINE_NOTICE = Regex(".*DefaultEngine create\n.*The default engine comes from.*\n")

/** Runs a main class in a JVM of its own with this heap, and gives what it printed. */
fun runWithHeap(
    heap: String,
    main: Class<*>,
    vararg args: String,
    environment: Map<String, String> = emptyMap(),
    flags: List<String> = emptyList(),
): String {
    val java = File(System.getProperty("java.home"), "bin/java").path
    val classPath = System.getProperty("surefire.test.class.path") ?: System.getProperty("java.class.path")
    val output = File.createTempFile("program", ".txt")
    val program = ProcessBuilder(listOf(java, "-Xmx$heap") + flags + listOf("-cp", classPath, main.name) + args)
        .apply { environment().putAll(environment) }
        .redirectErrorStream(true)
        .redirectOutput(output)
        .start()
    try {
        withClue("the program ends") { program.waitFor(5, TimeUnit.MINUTES) shouldBe true }
        return output.readText().replace(ENGINE_NOTICE, "")
    } finally {
        program.destroyForcibly()
        output.delete()
    }
}
