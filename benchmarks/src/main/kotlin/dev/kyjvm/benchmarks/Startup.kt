package dev.kyjvm.benchmarks

import dev.kyjvm.benchmarks.startup.KyByDefault
import dev.kyjvm.benchmarks.startup.KyOnOkHttp
import dev.kyjvm.benchmarks.startup.WithRetrofit
import okhttp3.tls.decodeCertificatePem
import java.io.File
import java.security.KeyStore

internal const val STARTUP = "start-up"

private const val PASSWORD = "changeit"
private const val KY = "ky-core|ky-java-interop|kotlin-stdlib|kotlinx-|ktor-(?!client-okhttp)|jackson-|slf4j-"
private const val OKHTTP = "okhttp-(?!tls)|okio-|kotlin-stdlib"
private const val NETTY = "ky-netty|netty-(?!.*(epoll|kqueue|quic|http3|dns|tcnative|protobuf|marshalling))"
private const val RETROFIT = "retrofit-|converter-jackson|jackson-(core|databind|annotations)"

/** A program whose class path has only its own [libraries], since a JVM opens every jar that it searches. */
private class Program(val main: Class<*>, libraries: String) {
    private val wanted = Regex("benchmarks|$libraries")
    val classPath = CLASS_PATH.split(File.pathSeparator).filter { wanted.matchesAt(libraryOf(it), 0) }
}

/** The name of a jar, or of the module that a folder belongs to. */
private fun libraryOf(entry: String) = File(entry.replace(Regex("/(target/classes|src/main/resources)$"), "")).name

/** On CIO and on Netty the program is the same, and the class path chooses the default engine. */
private val PROGRAMS = buildMap {
    put("ky on CIO", Program(KyByDefault::class.java, KY))
    val onNetty = Program(KyByDefault::class.java, "$KY|$NETTY")
    if (onNetty.classPath.any { libraryOf(it).startsWith("ky-netty") }) put("ky on Netty", onNetty)
    put("Retrofit", Program(WithRetrofit::class.java, "$RETROFIT|$OKHTTP"))
    put("ky on OkHttp", Program(KyOnOkHttp::class.java, "$KY|$OKHTTP"))
}

/** The time from the launch of a JVM with default options to a bound reply over https. */
internal fun startup(plan: Plan): List<Comparison> {
    val clients = PROGRAMS.keys.filter { plan.wants(it, STARTUP) }
    if (clients.isEmpty()) return emptyList()
    return Nginx().use { nginx ->
        val trustStore = trustStoreFor(nginx)
        val turn = { client: String -> timeToFirstReply(client, nginx.httpsUrl, trustStore) }
        // This reads the jars into the page cache.
        clients.forEach { reportingFailure(it, STARTUP, turn) }
        listOf(inTurns(STARTUP, Quantity.TIME, clients, plan.rounds, turn))
    }
}

/** As the JVM's own trust store, it spares the programs any code for TLS. */
private fun trustStoreFor(nginx: Nginx): File {
    val store = KeyStore.getInstance("JKS").apply { load(null) }
    store.setCertificateEntry("nginx", nginx.certificateFile.readText().decodeCertificatePem())
    return nginx.folder.resolve("trust.jks").apply { outputStream().use { store.store(it, PASSWORD.toCharArray()) } }
}

private fun timeToFirstReply(client: String, baseUrl: String, trustStore: File): Sample {
    val program = PROGRAMS.getValue(client)
    val command = listOf("$THIS_JDK/bin/java") + extraJvmArguments(client) + listOf(
        "-Djavax.net.ssl.trustStore=$trustStore",
        "-Djavax.net.ssl.trustStorePassword=$PASSWORD",
        "-cp",
        program.classPath.joinToString(File.pathSeparator),
        program.main.name,
        "$baseUrl/",
    )
    val start = System.nanoTime()
    val process = ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start()
    val replied = process.inputReader().lineSequence().any { it == ORDER.customer }
    val millis = (System.nanoTime() - start) / 1e6
    process.inputReader().readText()
    check(process.waitFor() == 0 && replied) { "the program did not print the reply" }
    return Sample(millis)
}
