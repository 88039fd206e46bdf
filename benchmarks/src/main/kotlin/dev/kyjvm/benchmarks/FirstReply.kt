package dev.kyjvm.benchmarks

import kotlinx.coroutines.runBlocking
import java.io.File
import java.lang.management.ManagementFactory
import kotlin.system.exitProcess

/** Runs in a JVM of its own, and prints the milliseconds from its start to a bound reply over https. */
internal object FirstReply {
    @JvmStatic
    fun main(args: Array<String>) {
        val url = "${args[1]}/order"
        when (val contender = CONTENDERS.getValue(args[3])(File(args[2], "certificate.pem").readText())) {
            is Contender.Blocking -> contender.call(url, false)
            is Contender.Async -> contender.call(url, false).toCompletableFuture().join()
            is Contender.Suspending -> runBlocking { contender.call(url, false) }
        }.verify()
        val now = System.currentTimeMillis()
        println(now - ManagementFactory.getRuntimeMXBean().startTime)
        exitProcess(0)
    }
}
