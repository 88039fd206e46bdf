package dev.kyjvm.contract.dsl

import com.fasterxml.jackson.module.kotlin.jacksonObjectMapper
import dev.kyjvm.DecodeException
import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyClient
import dev.kyjvm.KyResult
import dev.kyjvm.ValidationException
import dev.kyjvm.api.EmptyOn
import dev.kyjvm.api.Get
import dev.kyjvm.api.JsonBody
import dev.kyjvm.api.PathParam
import dev.kyjvm.api.PathPrefix
import dev.kyjvm.api.Post
import dev.kyjvm.api.SearchParam
import dev.kyjvm.dsl.OptionsScope
import dev.kyjvm.dsl.api
import dev.kyjvm.dsl.create
import dev.kyjvm.dsl.extend
import dev.kyjvm.dsl.ky
import dev.kyjvm.interop.Call
import dev.kyjvm.interop.JacksonCodec
import dev.kyjvm.interop.Ky
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.Deferred
import kotlinx.coroutines.flow.Flow
import kotlinx.serialization.SerialName
import kotlinx.serialization.Serializable
import java.io.IOException
import kotlin.time.Duration
import kotlin.time.Duration.Companion.seconds

@Serializable private data class Member(val name: String, val team: String? = null)

@Serializable private sealed interface Toy

@Serializable
@SerialName("ball")
private data class Ball(val size: Int) : Toy

private class NotSerializable(val name: String)

@JvmInline private value class MemberId(val number: Int)

@JvmInline private value class Slug(val text: String) {
    override fun toString() = text.lowercase()
}

private interface Wrapped {
    @Post("{id}/{slug}")
    suspend fun send(
        @PathParam id: MemberId?,
        @PathParam slug: Slug,
        @SearchParam ids: List<MemberId>,
        @SearchParam wait: Duration,
        @JsonBody count: UInt,
    )

    @Get
    @EmptyOn(404)
    suspend fun exists(): Unit?
}

private interface Repository<T> {
    @Get("{id}")
    suspend fun byId(@PathParam id: MemberId): T

    @Get suspend fun all(): List<T>
}

@PathPrefix("members")
private interface Members : Repository<Member?> {
    @Get suspend fun search(@SearchParam q: String = "all", @SearchParam limit: Int? = null): List<Member>

    @Get("{name}")
    @EmptyOn(404)
    suspend fun find(@PathParam name: String, options: OptionsScope.() -> Unit = {}): Member?

    @Post suspend fun add(@JsonBody toy: Toy, @SearchParam filter: Member)

    @Get fun blocking(): Array<Int>

    @Get suspend fun result(): KyResult<Map<String, Int?>, String>

    suspend fun names(): List<String> = search().map { it.name }

    suspend fun failing(): Unit = throw IOException("own")

    val label: String get() = "members"
}

private interface KotlinMistakes {
    @Get suspend fun suspendingFlow(): Flow<String>

    @Get suspend fun suspendingResult(): Result<String>

    @Get fun result(): Result<String>

    @Get fun unsigned(): UInt

    @Get suspend fun sequence(@SearchParam all: Sequence<Int>)

    @Get fun deferred(): Deferred<String>

    @Get suspend fun unreadable(): NotSerializable

    @Post suspend fun unwritable(@JsonBody body: NotSerializable)

    @Get fun javasOwn(): Call
}

private suspend fun answering(reply: Reply, block: suspend KyClient.(TestServer) -> Unit) =
    TestServer.start(reply).use { server -> ky.create { baseUrl = server.origin() }.use { it.block(server) } }

class InterfacesTest :
    FunSpec({
        test("parameters have their Kotlin names, and default arguments and bodies work") {
            answering(Reply.json("""[{"name":"Ada"}]""")) { server ->
                val members = api<Members>()
                members.search(limit = 5) shouldBe listOf(Member("Ada"))
                members.names() shouldBe listOf("Ada")
                members.label shouldBe "members"
                server.received().map { it.target() } shouldBe listOf("/members?q=all&limit=5", "/members?q=all")
            }
        }

        test("nullability holds inside a type, and through a type variable") {
            answering(Reply.json("[null]")) {
                api<Members>().all() shouldBe listOf(null)
                shouldThrow<ValidationException> { api<Members>().search() }
                shouldThrow<ValidationException> { api<Members>().blocking() }
            }
            answering(Reply.json("""{"a":null}""")) {
                (api<Members>().result() as KyResult.Success).value() shouldBe mapOf("a" to null)
            }
            answering(Reply.status(204)) { server ->
                api<Members>().byId(MemberId(7)) shouldBe null
                server.received().single().target() shouldBe "/members/7"
                shouldThrow<DecodeException> { api<Members>().search() }
            }
        }

        test("a function that does not suspend blocks, and gets the very class that it declares") {
            answering(Reply.json("[1,2]")) { api<Members>().blocking() shouldBe arrayOf(1, 2) }
        }

        test("a body is written as its declared type, and a block edits the options") {
            answering(Reply.status(404)) { server ->
                shouldThrow<HttpStatusException> { api<Members>().add(Ball(2), Member("Ada", "core")) }
                api<Members>().find("Bob") { header("X-Try", "2") } shouldBe null
                val (added, found) = server.received()
                added.target() shouldBe "/members?name=Ada&team=core"
                added.text() shouldBe """{"type":"ball","size":2}"""
                found.header("X-Try") shouldBe "2"
            }
        }

        test("a value class is sent alike in a box and bare, by its own toString or serializer") {
            answering(Reply.status(204)) { server ->
                api<Wrapped>().send(MemberId(1), Slug("AB"), listOf(MemberId(2)), 5.seconds, UInt.MAX_VALUE)
                server.received().single().run { "${target()} ${text()}" } shouldBe "/1/ab?ids=2&wait=5s 4294967295"
                api<Wrapped>().exists() shouldBe Unit
                shouldThrow<IllegalArgumentException> { Ky.of(this).api(Wrapped::class.java) }
                    .message shouldContain "Wrapped.send: it has a value class"
            }
        }

        test("a checked exception before the first suspension comes out as it is") {
            answering(Reply.json("[]")) {
                shouldThrow<IOException> { api<Members>().failing() }.message shouldBe "own"
                val hooked = extend { beforeRequest { throw IOException("hook") } }
                shouldThrow<IOException> { hooked.api<Members>().search() }.message shouldBe "hook"
            }
        }

        test("the client's codec reads the same interface") {
            answering(Reply.json("""[{"name":"Ada"},null]""")) {
                val jackson = extend { codec = JacksonCodec.of(jacksonObjectMapper()) }
                jackson.api<Members>().all() shouldBe listOf(Member("Ada"), null)
            }
        }

        test("Kotlin's own mistakes are refused with their remedies") {
            val client = ky.create { baseUrl = "http://127.0.0.1:1/" }
            val lines = shouldThrow<IllegalArgumentException> { client.api<KotlinMistakes>() }.message.orEmpty().lines()
            val remedies = mapOf(
                "suspendingFlow" to "remove suspend",
                "suspendingResult" to "a KyResult in place of a Result",
                "result" to "a KyResult in place of a Result",
                "unsigned" to "cannot return a value class",
                "sequence" to "cannot be sent as text",
                "deferred" to "cannot give a kotlinx.coroutines.Deferred",
                "unreadable" to "@Serializable",
                "unwritable" to "@Serializable",
                "javasOwn" to "in Kotlin, return a Flow",
            )
            for ((function, remedy) in remedies) {
                lines.find { it.startsWith("KotlinMistakes.$function: ") } shouldContain remedy
            }
        }
    })
