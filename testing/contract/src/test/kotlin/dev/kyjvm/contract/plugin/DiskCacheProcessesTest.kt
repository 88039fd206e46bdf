package dev.kyjvm.contract.plugin

import dev.kyjvm.contract.ChildJvm
import dev.kyjvm.contract.filesBelow
import dev.kyjvm.dsl.*
import dev.kyjvm.plugin.cache.CacheStore
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.longs.shouldBeInRange
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout
import kotlinx.coroutines.yield
import java.io.File
import kotlin.time.Duration.Companion.seconds

private const val ROOMY = 100_000_000L

private fun File.unfinished() = resolve("ky-cache-1/pending").listFiles().orEmpty().filter { it.length() > 0 }

class DiskCacheProcessesTest :
    FunSpec({
        fun process(folder: File, maxBytes: Long = ROOMY, origin: String = "", shellSetup: String? = null) =
            ChildJvm(DiskCacheProgram::class.java, folder, maxBytes, origin, shellSetup = shellSetup)

        test("two processes share entries, invalidations and the order of replies, and the entries outlive them") {
            val folder = tempdir()
            VersionServer().use { server ->
                val here = server.machine(CacheStore.onDisk(folder.toPath(), ROOMY))
                process(folder, origin = server.origin).use { other ->
                    suspend fun heldThere(url: String) =
                        server.hold(this) { withContext(Dispatchers.IO) { other.ask("GET $url") } }

                    here.look() shouldBe "v1 MISS"
                    other.ask("GET x") shouldBe "v1 HIT"
                    other.ask("PUT x")
                    here.look() shouldBe "v2 MISS"

                    val overtaken = heldThere("y")
                    server.version.incrementAndGet()
                    here.look("y")
                    overtaken() shouldBe "v2 MISS"
                    here.look("y") shouldBe "v3 HIT"

                    val invalidated = heldThere("z")
                    here.put("z")
                    invalidated() shouldBe "v3 MISS"
                    other.ask("GET z") shouldBe "v4 MISS"
                }
                server.machine(CacheStore.onDisk(folder.toPath(), ROOMY)).look("z") shouldBe "v4 HIT"
            }
        }

        test("two processes that write at once keep to one bound") {
            val folder = tempdir()
            process(folder, 100_000).use { one ->
                process(folder, 100_000).use { two ->
                    one.send("fill a")
                    two.ask("fill b")
                    one.receive()
                }
            }
            folder.filesBelow().filter { it.name != "sizes" }.sumOf { it.length() } shouldBeInRange 90_000L..100_000L
        }

        test("kill -9 in the middle of a write leaves a whole entry, and its remains are removed") {
            val folder = tempdir()
            val store = CacheStore.onDisk(folder.toPath(), ROOMY)
            store.write("x", ByteArray(DiskCacheProgram.LARGE))
            fun isWriting() = folder.unfinished().any { it.length() in 1..<DiskCacheProgram.LARGE }
            withTimeout(90.seconds) {
                while (!isWriting()) {
                    process(folder).use { writer ->
                        writer.send("rewrite x")
                        while (!isWriting()) yield()
                    }
                    val entry = store.read("x")!!
                    entry.size shouldBe DiskCacheProgram.LARGE
                    entry.all { it == entry[0] } shouldBe true
                }
            }
            folder.unfinished().forEach { it.setLastModified(System.currentTimeMillis() - 120_000) }
            CacheStore.onDisk(folder.toPath(), ROOMY).write("y", ByteArray(1))
            folder.unfinished().shouldBeEmpty()
        }

        test("a process that can write no byte gets its replies, and leaves nothing outdated") {
            val folder = tempdir()
            val store = CacheStore.onDisk(folder.toPath(), ROOMY)
            VersionServer().use { server ->
                val here = server.machine(store).apply { look() }
                store.write("replaced", ByteArray(1))
                process(folder, origin = server.origin, shellSetup = "ulimit -f 0").use { full ->
                    full.ask("GET x") shouldBe "v1 HIT"
                    full.ask("PUT x") shouldBe "200"
                    List(2) { full.ask("GET x") } shouldBe List(2) { "v2 MISS" }
                    full.ask("large replaced") shouldContain "File too large"
                }
                here.look() shouldBe "v2 MISS"
                store.read("replaced") shouldBe null
                folder.resolve("ky-cache-1/pending").filesBelow().shouldBeEmpty()
            }
        }
    })
