package dev.kyjvm.contract.plugin

import dev.kyjvm.contract.Service
import dev.kyjvm.plugin.redis.RedisStore
import kotlinx.coroutines.delay
import java.io.File

class Redis(private val chosenPort: Int? = null) : Service("/usr/bin/redis-server") {
    val uri get() = "redis://127.0.0.1:$port"

    override fun choosePort() = chosenPort ?: super.choosePort()

    override fun command(port: Int) =
        listOf("/usr/bin/redis-server", "--bind", "127.0.0.1", "--port", "$port", "--dir", "$folder", "--save", "")

    fun keys(): String = ProcessBuilder("redis-cli", "-p", "$port", "keys", "*").start().inputReader().readText()

    /** Runs a file of commands, and gives the replies. */
    fun load(commands: File): String =
        ProcessBuilder("redis-cli", "-p", "$port").redirectInput(commands).start().inputReader().readText()
}

suspend fun RedisStore.awaitConnection() {
    while (runCatching { get("a", "b").toCompletableFuture().join() }.isFailure) delay(50)
}
