package dev.kyjvm.benchmarks

import java.io.File

private const val FIRST_WITH_VIRTUAL_THREADS = 21

internal val THIS_JDK = File(System.getProperty("java.home"))
internal val CLASS_PATH: String = System.getProperty("java.class.path")

/** The command for a JVM that runs for long. */
internal fun java(main: String, jdk: File = THIS_JDK, options: List<String> = emptyList()) = listOf(
    "$jdk/bin/java",
    "-Xms1g",
    "-Xmx1g",
    "-XX:+UseParallelGC",
    // Where it is allowed, the compiler comes first. Among many busy threads it would take minutes to finish.
    "-XX:ThreadPriorityPolicy=1",
    "-XX:CompilerThreadPriority=-15",
    // The JDK's client would close its connections while it waits for its turn.
    "-Djdk.httpclient.keepalive.timeout=3600",
    "--enable-native-access=ALL-UNNAMED",
) + options + listOf("-cp", CLASS_PATH, main)

/** The user's own arguments for the JVM of [client]. */
internal fun extraJvmArguments(client: String): List<String> = System.getenv("BENCHMARK_JVM_ARGS").orEmpty()
    .replace("{client}", client.replace(Regex("\\W+"), "-"))
    .split(' ')
    .filter(String::isNotBlank)

internal fun jdkWithVirtualThreads(): File? {
    fun File.fits() = featureRelease(this) >= FIRST_WITH_VIRTUAL_THREADS
    System.getenv("BENCHMARK_JDK")?.let { chosen ->
        return File(chosen).also { require(it.fits()) { "BENCHMARK_JDK is not the home of a JDK 21 or later: $it" } }
    }
    return (File("/usr/lib/jvm").listFiles().orEmpty().toList() + THIS_JDK).filter { it.fits() }
        .maxByOrNull(::featureRelease)
}

private fun featureRelease(jdk: File): Int {
    val release = jdk.resolve("release").takeIf(File::isFile)?.readText().orEmpty()
    return Regex("JAVA_VERSION=\"(\\d+)").find(release)?.groupValues?.get(1)?.toInt() ?: 0
}

/** Runs a tool to its end. */
internal fun outputOf(
    command: List<String>,
    errors: ProcessBuilder.Redirect = ProcessBuilder.Redirect.INHERIT,
): String {
    val process = ProcessBuilder(command).redirectError(errors).start()
    val output = process.inputReader().readText()
    check(process.waitFor() == 0) { "${command[0]} ended with status ${process.exitValue()}" }
    return output
}
