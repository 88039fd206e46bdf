package dev.kyjvm.benchmarks

import java.io.File
import java.util.concurrent.TimeUnit
import kotlin.system.exitProcess

private const val ANSWER = "answer:"
private const val FAILURE = "failure:"

/** The JVM of one client. It stays warm between its turns, idle until [ask] gives it a command. */
internal class ClientJvm(
    main: Class<*>,
    client: String,
    arguments: List<String>,
    jdk: File = THIS_JDK,
    options: List<String> = emptyList(),
) : AutoCloseable {
    private val process = ProcessBuilder(java(main.name, jdk, options + argumentsFor(client)) + client + arguments)
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start()

    fun ask(vararg command: Any): List<Double> {
        process.outputWriter().apply { appendLine(command.joinToString("\t")) }.flush()
        while (true) {
            val line = checkNotNull(process.inputReader().readLine()) { "its JVM has ended" }
            check(!line.startsWith(FAILURE)) { line.removePrefix(FAILURE) }
            if (line.startsWith(ANSWER)) return line.split(' ').drop(1).map(String::toDouble)
            // A profiler may print too.
            System.err.println(line)
        }
    }

    /** Lets the JVM end by itself, so that a profiler can write its file. */
    override fun close() {
        runCatching { process.outputStream.close() }
        if (!process.waitFor(30, TimeUnit.SECONDS)) process.destroyForcibly()
    }
}

/** Reactor Netty brings epoll to the shared class path. ky-netty alone does not, so it is measured on NIO. */
private fun argumentsFor(client: String): List<String> =
    listOf("-Dio.netty.transport.noNative=${client.startsWith("ky on")}") + extraJvmArguments(client)

/** The other end of a [ClientJvm]: answers commands until stdin ends. */
internal fun answerCommands(answer: (List<String>) -> List<Double>): Nothing {
    for (line in generateSequence(::readlnOrNull)) {
        runCatching { answer(line.split('\t')) }
            .onSuccess { println((listOf(ANSWER) + it).joinToString(" ")) }
            .onFailure { println(FAILURE + it.toString().lines().first()) }
    }
    exitProcess(0)
}

/** Opens something for each client, and closes all of them after [block]. */
internal fun <T : AutoCloseable, R> withEach(
    clients: Collection<String>,
    open: (String) -> T,
    block: (Map<String, T>) -> R,
): R {
    val opened = mutableMapOf<String, T>()
    try {
        return block(clients.associateWithTo(opened, open))
    } finally {
        opened.values.forEach { it.close() }
    }
}
