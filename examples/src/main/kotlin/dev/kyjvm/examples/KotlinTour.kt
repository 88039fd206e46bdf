package dev.kyjvm.examples

import dev.kyjvm.HttpStatusException
import dev.kyjvm.ValidationException
import dev.kyjvm.api.Get
import dev.kyjvm.api.PathParam
import dev.kyjvm.dsl.*
import dev.kyjvm.dsl.api
import kotlinx.coroutines.async
import kotlinx.coroutines.runBlocking
import kotlinx.serialization.Serializable
import java.nio.file.Files
import kotlin.time.Duration.Companion.seconds

internal object KotlinTour {
    @Serializable data class NewUser(val name: String)

    @Serializable data class User(val id: Int, val name: String)

    @Serializable data class Repo(val name: String)

    interface Users {
        @Get("users/{id}/repos")
        suspend fun repos(@PathParam("id") id: Int): List<Repo>
    }

    @JvmStatic
    fun run(server: String): Unit = runBlocking {
        println("Kotlin")
        val user: User = ky { post("${server}users") { json(NewUser("Ada")) }.json() }
        println("  typed: $user")

        val api = ky.create {
            baseUrl = server
            timeout = 5.seconds
            retry { limit = 3 }
            beforeRequest { request -> request.withHeader("Authorization", "Bearer demo") }
            beforeRetry { request -> request.also { println("  retry: ${lastError?.message}") } }
        }
        val (me, repos) = api {
            val me = async { get<User>("me") }
            val repos = async { get<List<Repo>>("users/:id/repos") { pathParam("id", 7) } }
            me.await() to repos.await()
        }
        println("  both:  $me and $repos")
        println("  api:   ${api.api<Users>().repos(7)}")
        println("  then:  ${api.get<String>("flaky")}")

        val file = Files.createTempFile("tour", ".iso")
        api.download("big.iso", file).collect {
            print("\r  file:  [${"#".repeat((it.fraction * 20).toInt()).padEnd(20)}]")
        }
        println(" ${Files.size(file)} bytes")
        Files.delete(file)

        try {
            api.get<List<Repo>>("me")
        } catch (e: ValidationException) {
            println("  error: ${e.message}")
        }

        try {
            api.get("orders") { retry { limit = 1 } }
        } catch (e: HttpStatusException) {
            println("  error: ${e.message}")
            e.attemptHistory.forEach { println("  tried: $it") }
        }
    }
}
