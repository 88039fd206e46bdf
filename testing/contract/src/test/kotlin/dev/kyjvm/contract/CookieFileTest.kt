package dev.kyjvm.contract

import dev.kyjvm.CookieJar
import dev.kyjvm.StoredCookie
import dev.kyjvm.dsl.*
import dev.kyjvm.http.Url
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.collections.shouldContainAll
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldMatch
import io.kotest.matchers.string.shouldNotContain
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.async
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.produceIn
import kotlinx.coroutines.future.await
import java.io.File
import java.io.UncheckedIOException
import java.nio.file.Files
import java.nio.file.Path
import java.time.Instant
import java.util.UUID
import java.util.concurrent.CountDownLatch
import java.util.logging.Logger
import java.util.zip.CRC32
import kotlin.concurrent.thread
import kotlin.random.Random
import kotlin.system.exitProcess

private val SITE = Url.parse("https://www.a.test/shop/cart")
private const val FORMAT_1 = "kyk1 a.test / k a%0020b hsp Lax 2027-01-01T00:00:00Z 81f0cf96"

private fun File.jar() = CookieJar.inFile(toPath())

private fun CookieJar.names() = all().map { it.name }

private suspend fun File.withCookies(vararg names: String) = also {
    jar().apply { names.forEach { add(SITE, "$it=secret; Max-Age=3600") } }.flush().await()
}

private fun Random.text() = String(CharArray(nextInt(12)) { "ab =%\"\t,\u00e9\u20ac\ud83d\u0085".random(this) })

private fun Random.jar() = CookieJar.create().apply {
    val attributes = listOf("Secure", "HttpOnly", "SameSite=lax", "Domain=a.test", "Max-Age=3600", "Path=/${text()}")
    repeat(nextInt(1, 6)) {
        add(SITE, (attributes.filter { nextBoolean() }).fold("${text()}=${text()}") { a, b -> "$a;$b" })
    }
}

/** Changes the jar in the file of its first argument, and ends in the way that the second names. */
object CookieFileProgram {
    @JvmStatic
    fun main(args: Array<String>) {
        val jar = CookieJar.inFile(Path.of(args[0]))
        fun add(name: String) = jar.add(SITE, "$name=1; Max-Age=3600")
        when (args[1]) {
            "return" -> add("return")

            "exit" -> add("exit").also { exitProcess(0) }

            "hook" -> Runtime.getRuntime().addShutdownHook(thread(start = false) { add("hook") })

            "full" -> {
                add("lost")
                println(runCatching { jar.flush().join() }.exceptionOrNull()?.cause?.message)
                readln()
                jar.clear()
            }

            else -> repeat(Int.MAX_VALUE) {
                jar.add(SITE, "counter=$it; Max-Age=3600")
                if (it % 100 == 0) println(it)
            }
        }
    }
}

class CookieFileTest :
    FunSpec({
        fun newFile() = tempdir().resolve("cookies")
        fun loginServer() = TestServer.start { request ->
            when (request.target()) {
                "/login" -> Reply.ok("in").header("Set-Cookie", "id=1; Max-Age=3600").header("Set-Cookie", "session=2")
                "/logout" -> Reply.ok("out").header("Set-Cookie", "id=; Max-Age=0")
                else -> Reply.ok("${request.header("Cookie")}")
            }
        }

        onEachEngine("the file has a reply's cookies when the call returns, but no session cookie") { api ->
            loginServer().use { server ->
                for (style in Style.direct) {
                    val file = newFile()
                    suspend fun afterRestart(path: String) = style.text(
                        api.extend { cookies = file.jar() },
                        server.url(path),
                    )
                    afterRestart("/login")
                    file.readText() shouldContain " id 1 "
                    afterRestart("/me") shouldBe "id=1"
                    afterRestart("/logout")
                    afterRestart("/me") shouldBe "null"
                }
            }
        }

        onEachEngine("an app keeps the cookies in its own storage") { api ->
            val saved = mutableListOf<List<String>>()
            val jar = CookieJar.create().apply { onChange { cookies -> saved += cookies.map { it.encode() } } }
            loginServer().use { server ->
                api.get(server.url("/login")) { cookies = jar }
                val restored = CookieJar.create().apply { addAll(saved.single().map(StoredCookie::decode)) }
                api.get<String>(server.url("/me")) { cookies = restored } shouldBe "id=1; session=2"
            }
        }

        test("session cookies are kept on request, and an expired cookie is not loaded") {
            val file = newFile()
            var now = 0L
            fun open() = CookieJar.inFile(file.toPath()) { it.keepSessionCookies(true).clock(clockOf { now }) }
            open().apply { listOf("short=1; Max-Age=5", "session=2").forEach { add(SITE, it) } }.flush().await()
            open().names() shouldBe listOf("short", "session")
            now = 5000
            open().names() shouldBe listOf("session")
        }

        test("only the jar's threads use the file, which is for its owner, and a link stays a link") {
            val folder = tempdir()
            val file = folder.resolve("new/cookies")
            folder.threadsUsingFiles {
                file.withCookies("a")
                val link = Files.createSymbolicLink(folder.toPath().resolve("link"), file.toPath())
                link.toFile().withCookies("b")
                Files.isSymbolicLink(link) shouldBe true
            } shouldBe setOf("ky-cookies")
            file.jar().names() shouldBe listOf("a", "b")
            listOf(file.mode, file.parentFile.mode) shouldBe listOf("rw-------", "rwx------")
            file.parentFile.list() shouldBe arrayOf("cookies")
        }

        test("a call waits for the file without a thread, also where the cache asks for the cookies") {
            val file = newFile().withCookies("a")
            val mayRead = CountDownLatch(1)
            val jar = CookieJar.inFile(file.toPath()) { it.clock(clockOf { mayRead.await().let { 0 } }) }
            loginServer().use { server ->
                val api = ky.create {
                    cookies = jar
                    cache()
                }
                val rescue = thread { runCatching { Thread.sleep(20_000) }.also { mayRead.countDown() } }
                val call = async(start = CoroutineStart.UNDISPATCHED) { api.get<String>(server.url("/me")) }
                mayRead.count shouldBe 1
                rescue.interrupt()
                call.await() shouldBe "null"
            }
        }

        test("a normal exit loses nothing") {
            val endings = listOf("return", "exit", "hook").associateWith { newFile() }
            for ((ending, file) in endings) ChildJvm(CookieFileProgram::class.java, file, ending).use { it.awaitExit() }
            for ((ending, file) in endings) file.jar().names() shouldBe listOf(ending)
        }

        test("the file is whole at every moment and after kill -9, and old drafts are removed") {
            val file = newFile().withCookies("a")
            ChildJvm(CookieFileProgram::class.java, file, "forever").use { writer ->
                val versions = HashSet<String>()
                while (versions.size < 20) {
                    writer.receive()
                    versions += file.readText().also { it shouldMatch "ky-cookies 1\n(.+\n)+end\n" }
                }
            }
            val others = file.resolveSibling("cookies.old.draft").apply { createNewFile() }
            file.resolveSibling("cookies.${UUID.randomUUID()}.draft").createNewFile()
            file.parentFile.filesBelow().forEach { it.setLastModified(0) }
            loggedDuring { file.jar().names() shouldBe listOf("a", "counter") }.shouldBeEmpty()
            file.parentFile.filesBelow().toSet() shouldBe setOf(file, others)
        }

        test("a logout removes a draft, however new it is") {
            val file = newFile().withCookies("a")
            file.copyTo(file.resolveSibling("cookies.${UUID.randomUUID()}.draft"))
            file.jar().apply { clear() }.flush().await()
            file.parentFile.filesBelow().map { it.readText() }.toList() shouldBe listOf("ky-cookies 1\nend\n")
        }

        test("a file is read after an editor has changed its line endings, spaces or byte order mark") {
            val file = newFile().withCookies("a", "b")
            val text = file.readText()
            val edited = listOf("\r\n", "\r", " \t\n", "\n\n").map { text.replace("\n", it).toByteArray() } +
                listOf(Charsets.UTF_8, Charsets.UTF_16LE).map { "\uFEFF$text".toByteArray(it) }
            for (bytes in edited) {
                file.writeBytes(bytes)
                loggedDuring { file.jar().names() shouldBe listOf("a", "b") }.shouldBeEmpty()
            }
        }

        test("on a full disk the file stays as it was, flush says why, and a logout still holds") {
            val file = newFile().withCookies("a")
            ChildJvm(CookieFileProgram::class.java, file, "full", shellSetup = "ulimit -f 0").use { full ->
                full.receive() shouldMatch ".*$file cannot be written.*File too large"
                file.jar().names() shouldBe listOf("a")
                full.send("")
                full.awaitExit()
            }
            file.parentFile.filesBelow().shouldBeEmpty()
        }

        test("a file that cannot be written fails no call, warns once, and is written when it can be") {
            val folder = tempdir().resolve("folder")
            val jar = folder.resolve("cookies").jar().apply { flush().await() }
            folder.createNewFile()
            loginServer().use { server ->
                val api = ky.create { cookies = jar }
                loggedDuring { repeat(2) { api.get(server.url("/login")) } }
                    .filter { "cookie" in it }.single() shouldContain "cannot be written"
                api.get<String>(server.url("/me")) shouldBe "id=1; session=2"
            }
            folder.delete()
            jar.flush().await()
            folder.resolve("cookies").jar().names() shouldBe listOf("id")
        }

        for ((content, reason) in mapOf(
            "ky-cookies 2\nsecret" to "newer release",
            "ky-cookies 10\nsecret" to "newer release",
            "# Netscape HTTP Cookie File\nsecret" to "not a file that a CookieJar has written",
        )) {
            test("a file that begins with ${content.lines()[0]} is left alone, and fails calls until it is removed") {
                val file = newFile().apply { writeText(content) }
                val jar = file.jar()
                loginServer().use { server ->
                    val api = ky.create { cookies = jar }
                    for (use in listOf<suspend () -> Any>({
                        api.get(server.url("/login"))
                    }, { jar.clear() }, { jar.flush().await() })) {
                        shouldThrow<UncheckedIOException> { use() }.message.run {
                            this shouldMatch ".*$file.*$reason.*"
                            this shouldNotContain "secret"
                        }
                    }
                    server.received().shouldBeEmpty()
                    file.readText() shouldBe content
                    file.delete()
                    api.get<String>(server.url("/login")) shouldBe "in"
                }
            }
        }

        test("of a damaged file, the intact cookies are kept, with a warning") {
            val file = newFile().withCookies("a", "b", "c")
            val whole = file.readText()
            for ((damaged, intact) in mapOf(
                whole.replace(" b secret", " b secreT") to listOf("a", "c"),
                whole.lines().take(3).joinToString("\n") to listOf("a", "b"),
                whole.take(5) to emptyList(),
            )) {
                file.writeText(damaged)
                loggedDuring { file.jar().names() shouldBe intact }.single() shouldMatch ".*$file is damaged.*"
            }
        }

        test("any cookies survive the file, and no damage makes a cookie that was not there") {
            val random = Random(1)
            val file = newFile()
            fun open() = CookieJar.inFile(file.toPath()) { it.keepSessionCookies(true) }
            withoutLog {
                repeat(FUZZ_ROUNDS) { round ->
                    val cookies = random.jar().apply { add(SITE, "k=v") }.all()
                    file.delete()
                    open().apply { addAll(cookies) }.flush().await()
                    withClue("round $round") {
                        open().all() shouldBe cookies
                        file.writeBytes(random.damage(file.readBytes()))
                        try {
                            cookies shouldContainAll open().all()
                        } catch (refused: UncheckedIOException) {
                            file.readText().startsWith("ky-cookies 1\n") shouldBe false
                        }
                    }
                }
            }
        }

        test("a line with a right checksum and wrong fields is refused, or gives a cookie that is safe to send") {
            val random = Random(2)
            repeat(FUZZ_ROUNDS * 10) {
                val fields = random.damage(FORMAT_1.substringBeforeLast(" ").toByteArray()).decodeToString()
                val line = fields + " " + CRC32().apply { update(fields.toByteArray()) }.value.toString(16)
                try {
                    val cookie = StoredCookie.decode(line)
                    StoredCookie.decode(cookie.encode()) shouldBe cookie
                    (cookie.name + cookie.value) shouldMatch "[^;\\x00-\\x08\\x0a-\\x1f]+"
                } catch (refused: IllegalArgumentException) {
                    refused.message shouldMatch "This (text|cookie|encoded cookie) .*"
                }
            }
        }

        test("a cookie of format 1 has all its attributes, and shows its value nowhere else") {
            val jar = CookieJar.create(clockOf { Instant.parse("2026-12-31T23:00:00Z").toEpochMilli() })
            jar.add(Url.parse("https://a.test"), "k=a b; Secure; HttpOnly; samesite=lax; Max-Age=3600")
            jar.add(SITE, "plain=1; Domain=.A.test")
            jar.all()[0].encode() shouldBe FORMAT_1
            listOf(StoredCookie.decode(FORMAT_1), jar.all()[1]).map {
                it.run {
                    listOf(name, value, domain, isHostOnly, path, isSecure, isHttpOnly, sameSite, expiresAt, "$it")
                }
                    .joinToString()
            } shouldBe listOf(
                "k, a b, a.test, true, /, true, true, Lax, 2027-01-01T00:00:00Z, Cookie k for a.test/",
                "plain, 1, a.test, false, /shop, false, false, null, null, Cookie plain for a.test/shop",
            )
            shouldThrow<IllegalArgumentException> { StoredCookie.decode("kyk2 x") }.message shouldContain
                "newer release"
        }

        test("a listener hears of each change and of nothing else, even after another has thrown") {
            val jar = CookieJar.create()
            val heard = mutableListOf<Int>()
            jar.onChange { error("broken") }
            val stop = jar.onChange { heard += it.size }
            withoutLog {
                listOf("a=1", "a=1", "b=1; Domain=b.test", "c=; Max-Age=0", "b=1", "a=; Max-Age=0").forEach {
                    jar.add(SITE, it)
                }
                jar.clear()
                stop.run()
                jar.add(SITE, "a=1")
            }
            heard shouldBe listOf(1, 2, 1, 0)
        }

        test("a flow gives the file's cookies, and then each change") {
            val jar = newFile().withCookies("a").jar()
            val lists = jar.asFlow().map { cookies -> cookies.map { it.name } }.produceIn(this)
            lists.receive() shouldBe listOf("a")
            jar.add(SITE, "b=1")
            lists.receive() shouldBe listOf("a", "b")
            lists.cancel()
        }
    })

private inline fun withoutLog(block: () -> Unit) {
    val log = Logger.getLogger("dev.kyjvm").apply { useParentHandlers = false }
    try {
        block()
    } finally {
        log.useParentHandlers = true
    }
}
