package dev.kyjvm.contract.plugin

import dev.kyjvm.contract.Service
import dev.kyjvm.plugin.redis.RedisStore
import kotlinx.coroutines.delay
import kotlinx.coroutines.withTimeout
import java.io.File
import java.net.InetAddress
import java.net.ServerSocket
import kotlin.time.Duration.Companion.seconds

/** The settings are lines of a configuration file. */
class Redis(
    private vararg val settings: String,
    private val chosenPort: Int? = null,
    private val isSentinel: Boolean = false,
) : Service("/usr/bin/redis-server") {
    val uri get() = "redis://127.0.0.1:$port"

    override fun choosePort() = chosenPort ?: super.choosePort()

    override fun command(port: Int): List<String> {
        val lines = listOf("bind 127.0.0.1", "port $port", "dir $folder", "save \"\"", *settings)
        val config = file("redis.conf", lines.joinToString("\n"))
        return listOfNotNull("/usr/bin/redis-server", config, "--sentinel".takeIf { isSentinel })
    }

    /** Runs one command, and gives its reply. */
    fun cli(vararg words: Any): String = ProcessBuilder("redis-cli", "-p", "$port", *words.map { "$it" }.toTypedArray())
        .start().inputReader().readText().trim()

    fun keys(): List<String> = cli("keys", "*").lines().filter(String::isNotEmpty)

    /** Runs a file of commands, and gives the replies. */
    fun load(commands: File): String =
        ProcessBuilder("redis-cli", "-p", "$port").redirectInput(commands).start().inputReader().readText()
}

/** Three primaries, each with a third of the slots. */
class RedisCluster : AutoCloseable {
    private val busPorts = LinkedHashMap<Redis, Int>()
    val nodes: List<Redis> get() = busPorts.keys.toList()

    suspend fun start() {
        listOf(0 to 5460, 5461 to 10922, 10923 to 16383).forEach { (first, last) ->
            addNode().cli("cluster", "addslotsrange", first, last)
        }
        until { nodes.all { "cluster_state:ok" in it.cli("cluster", "info") } }
    }

    suspend fun addReplicaOf(primary: Redis): Redis = addNode().also { replica ->
        val id = primary.cli("cluster", "myid")
        until { replica.cli("cluster", "replicate", id) == "OK" }
        until { "master_link_status:up" in replica.cli("info", "replication") }
        until { nodes.all { "slave $id" in it.cli("cluster", "nodes") } }
    }

    private fun addNode(): Redis {
        val bus = freePort()
        val node = Redis("cluster-enabled yes", "cluster-port $bus", "repl-diskless-sync-delay 0")
        busPorts[node] = bus
        node.cli("cluster", "set-config-epoch", nodes.size)
        (nodes - node).forEach { node.cli("cluster", "meet", "127.0.0.1", it.port, busPorts.getValue(it)) }
        return node
    }

    override fun close() = nodes.forEach(Redis::close)
}

fun freePort(): Int = ServerSocket(0, 1, InetAddress.getLoopbackAddress()).use { it.localPort }

/** The limit only ends a test that has failed. */
suspend fun until(condition: suspend () -> Boolean) = withTimeout(90.seconds) { while (!condition()) delay(50) }

suspend fun RedisStore.awaitConnection() = until {
    runCatching { get("a", "b").toCompletableFuture().join() }.isSuccess
}
