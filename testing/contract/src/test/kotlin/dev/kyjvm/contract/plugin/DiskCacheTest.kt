package dev.kyjvm.contract.plugin

import dev.kyjvm.KyClient
import dev.kyjvm.contract.FUZZ_ROUNDS
import dev.kyjvm.contract.Style
import dev.kyjvm.contract.damage
import dev.kyjvm.contract.filesBelow
import dev.kyjvm.contract.loggedDuring
import dev.kyjvm.contract.mode
import dev.kyjvm.contract.onEachEngine
import dev.kyjvm.contract.threadsUsingFiles
import dev.kyjvm.dsl.*
import dev.kyjvm.plugin.cache.CacheStore
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.ints.shouldBeInRange
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldMatch
import java.io.File
import java.io.RandomAccessFile
import java.util.concurrent.CompletionException
import kotlin.random.Random

private const val HEAD = 76

private fun File.store(maxBytes: Long = 1_000_000) = CacheStore.onDisk(toPath(), maxBytes)

private fun File.entries() = filesBelow().filter { it.name.length == 64 }

class DiskCacheTest :
    FunSpec({
        onEachEngine("a new store and engine find each user's variants, in each style") { first ->
            val folder = tempdir()
            TestServer.start { request ->
                Reply.ok("${request.header("Authorization")} ${request.header("Accept-Language")}")
                    .header("Cache-Control", "max-age=3600")
                    .header("Vary", "Accept-Language")
            }.use { server ->
                suspend fun askAll(client: KyClient, style: Style) {
                    val api = client.extend { cache { store = folder.store() } }
                    for ((user, language) in listOf("ada" to "de", "ada" to "fr", "bob" to "de")) {
                        val caller = api.extend { headers("Authorization" to user, "Accept-Language" to language) }
                        style.text(caller, server.url("/me")) shouldBe "$user $language"
                    }
                }
                askAll(first, Style.SUSPEND)
                withClient { second -> Style.direct.forEach { askAll(second, it) } }
                server.received() shouldHaveSize 3
            }
        }

        test("only the store's threads use its files") {
            val folder = tempdir()
            VersionServer().use { server ->
                val api = server.machine(folder.store())
                folder.threadsUsingFiles {
                    List(2) { api.look() } shouldBe listOf("v1 MISS", "v1 HIT")
                    api.put("x")
                } shouldBe setOf("ky-cache")
            }
        }

        test("files are for their owner, and their names show nothing") {
            val folder = tempdir().resolve("new/cache")
            folder.store().write("../https://a.test/?token=secret", ByteArray(9))
            for (file in folder.walk().drop(1)) {
                file.mode shouldBe if (file.isFile) "rw-------" else "rwx------"
                file.name shouldMatch "ky-cache-1|pending|sizes|[0-9a-f]+"
            }
            val root = folder.resolve("ky-cache-1").apply { setReadable(true, false) }
            folder.store().read("x")
            root.mode shouldBe "rwx------"
        }

        test("an entry of format 1 is read") {
            val folder = tempdir()
            val key = "2d711642b726b04401627ca9fbac32f5cb7bf562420b82e97ee182f019c22e01"
            folder.resolve("ky-cache-1/2d").apply { mkdirs() }.resolve(key)
                .writeBytes("kyd\u0001$key".toByteArray() + "00000002d8932aac6869".hexToByteArray())
            folder.store().read("x")?.decodeToString() shouldBe "hi"
        }

        test("the least recently used entry goes first, also after a restart") {
            val folder = tempdir()
            val bound = 3L * (1000 + HEAD)
            folder.store(bound).run {
                listOf("a", "b", "c").forEach { write(it, ByteArray(1000)) }
                read("a")
            }
            folder.store(bound).run {
                write("d", ByteArray(1000))
                read("c")
                write("e", ByteArray(1000))
                listOf("a", "b", "c", "d", "e").filter { read(it) != null } shouldBe listOf("c", "d", "e")
                write("c", ByteArray(4000))
                listOf("c", "d", "e").filter { read(it) != null } shouldBe listOf("d", "e")
            }
        }

        test("a large store without its sizes is brought within a lower bound, and keeps what is in use") {
            val folder = tempdir()
            val random = Random(1)
            repeat(5000) {
                val key = random.nextBytes(32).toHexString()
                folder.resolve("ky-cache-1/${key.take(2)}").apply { mkdirs() }.resolve(key).run {
                    writeBytes(ByteArray(100))
                    setLastModified(1000L * it)
                }
            }
            val store = folder.store(300_000).apply { write("new", ByteArray(100 - HEAD)) }
            until { folder.entries().size <= 3000 }
            folder.entries().size shouldBe 3000
            folder.entries().count { it.lastModified() >= 3_000_000 } shouldBeInRange 2000..2001
            store.read("new")?.size shouldBe 100 - HEAD
        }

        test("files of others stay, wherever they lie") {
            val folder = tempdir()
            val store = folder.store(2000).apply { write("x", ByteArray(1000)) }
            val entry = folder.entries().single()
            val others = listOf(folder, folder.resolve("ky-cache-1/pending"), entry.parentFile)
                .flatMap { listOf(it.resolve("notes.txt"), it.resolve(entry.name + ".bak")) }
                .plus(folder.resolve("ky-cache-2/2d").apply { mkdirs() }.resolve(entry.name))
                .onEach { it.writeBytes(ByteArray(5000)) }
                .onEach { it.setLastModified(0) }
            store.invalidate("x").result()
            folder.store(2000).run { repeat(5) { write("$it", ByteArray(1000)) } }
            others.filter { it.length() != 5000L }.shouldBeEmpty()
            store.read("4")?.size shouldBe 1000
        }

        test("a damaged file is a miss, and damaged sizes cost no entry") {
            val folder = tempdir()
            val store = folder.store()
            val random = Random(2)
            store.write("kept", ByteArray(1))
            val kept = folder.entries().single()
            store.write("x", ByteArray(1))
            val file = (folder.entries() - kept).single()
            val sizes = folder.resolve("ky-cache-1/sizes")
            repeat(FUZZ_ROUNDS) { round ->
                val entry = random.nextBytes(random.nextInt(1, 200))
                if (round % 10 == 0) sizes.writeBytes(random.damage(sizes.readBytes()))
                store.write("x", entry)
                store.read("x") shouldBe entry
                val whole = file.readBytes()
                val damaged = random.damage(whole).also(file::writeBytes)
                withClue("round $round") { store.read("x") shouldBe entry.takeIf { damaged.contentEquals(whole) } }
            }
            store.read("kept")?.size shouldBe 1
        }

        test("another entry's file, a newer format and a huge file are misses") {
            val folder = tempdir()
            val store = folder.store().apply { write("other", ByteArray(9)) }
            val other = folder.entries().single()
            store.write("x", ByteArray(9))
            val file = (folder.entries() - other).single()
            for (change in listOf<() -> Unit>(
                { other.copyTo(file, overwrite = true) },
                { file.writeBytes(file.readBytes().also { it[3] = 2 }) },
                { RandomAccessFile(file, "rw").use { it.setLength(5_000_000_000) } },
            )) {
                store.write("x", ByteArray(9))
                change()
                store.read("x") shouldBe null
            }
        }

        test("an invalidation that fails is never forgotten, and is made up for") {
            val folder = tempdir()
            val store = folder.store().apply { write("x", ByteArray(9)) }
            val shard = folder.entries().single().parentFile
            val aside = folder.resolve("aside").also(shard::renameTo)
            shard.createNewFile()
            shouldThrow<CompletionException> { store.invalidate("x").result() }
            shard.delete()
            aside.renameTo(shard)
            store.read("x") shouldBe null
            folder.entries().shouldBeEmpty()
            store.write("x", ByteArray(1))
            store.read("x")?.size shouldBe 1
        }

        test("a reply that gets no reservation still outdates the entry") {
            val folder = tempdir()
            VersionServer().use { server ->
                val api = server.machine(folder.store()).apply { look() }
                folder.resolve("ky-cache-1/pending").apply { delete() }.createNewFile()
                server.version.incrementAndGet()
                api.refresh()
                server.machine(folder.store()).look() shouldBe "v2 MISS"
            }
        }

        test("a folder that cannot be used costs misses and one warning, and one that was deleted is made again") {
            val folder = tempdir().resolve("cache").apply { writeText("a file") }
            VersionServer().use { server ->
                val api = server.machine(folder.store())
                loggedDuring { List(3) { api.look() } shouldBe List(3) { "v1 MISS" } }.single() shouldContain "$folder"
                repeat(2) {
                    folder.deleteRecursively()
                    List(2) { api.look() } shouldBe listOf("v1 MISS", "v1 HIT")
                }
            }
        }

        test("the bound must be positive") {
            shouldThrow<IllegalArgumentException> { tempdir().store(0) }.message shouldContain "maxBytes"
        }
    })
