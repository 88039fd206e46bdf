package dev.kyjvm.contract.plugin

import dev.kyjvm.dsl.*
import dev.kyjvm.plugin.cache.CacheStore
import kotlinx.coroutines.runBlocking
import java.nio.file.Path
import java.time.Duration
import java.util.concurrent.CompletionStage

fun <T> CompletionStage<T>.result(): T = toCompletableFuture().join()

fun CacheStore.write(resource: String, entry: ByteArray) {
    put(resource, "variant", entry, Duration.ofHours(1)).result()
}

fun CacheStore.read(resource: String): ByteArray? = get(resource, "variant").result().orElse(null)

/** Another process on a cache's folder. It takes the folder, its bound and an origin, and answers each line with one. */
object DiskCacheProgram {
    const val LARGE = 8_000_000

    @JvmStatic
    fun main(args: Array<String>) = runBlocking {
        val disk = CacheStore.onDisk(Path.of(args[0]), args[1].toLong())
        val api by lazy {
            ky.create {
                baseUrl = args[2]
                cache { store = disk }
            }
        }
        for (line in generateSequence(::readlnOrNull)) {
            val (command, name) = line.split(" ")
            val answer = when (command) {
                "GET" -> api.look(name)
                "PUT" -> api.put(name).status
                "fill" -> repeat(300) { disk.write("$name$it", ByteArray(1000)) }
                "large" -> runCatching { disk.write(name, ByteArray(LARGE)) }.exceptionOrNull()?.cause?.message
                else -> repeat(Int.MAX_VALUE) { disk.write(name, ByteArray(LARGE).apply { fill(it.toByte()) }) }
            }
            println(answer)
        }
    }
}
