@file:JvmName("MainJob")

package host

import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyClient
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.ValidationException
import dev.kyjvm.api.JsonBody
import dev.kyjvm.api.Post
import dev.kyjvm.api.SearchParam
import dev.kyjvm.dsl.*
import dev.kyjvm.http.Body
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.serialization.Serializable
import kotlinx.serialization.json.JsonElement
import java.util.concurrent.CancellationException
import kotlin.time.Duration
import kotlin.time.Duration.Companion.milliseconds

@Serializable
data class User(val id: Int, val name: String)

interface UserEcho {
    @Post("echo")
    suspend fun of(@JsonBody users: List<User?>, @SearchParam page: Int = 1): List<User?>

    suspend fun ofOne(user: User): List<User?> = of(listOf(user, null))
}

private val ada = User(1, "Ada")

/** What every program does with an HTTP client, from Kotlin, on each engine that the host has. */
fun main() = runBlocking {
    Server().use { server ->
        for ((name, chosen) in Engines.all()) {
            for (origin in server.origins()) {
                val api = ky.create {
                    baseUrl = origin
                    engine = chosen
                    tls = Engines.trustingTheServer()
                    retry { delay { 1.milliseconds } }
                }
                typedCall(api)
                errors(api)
                cancellation(api, server)
                stream(api)
                api.close()
            }
            println("The main job ran on the engine $name")
            chosen?.close()
        }
        // Only CIO asks the server to close each connection.
        expect(Engines.CIO_RUNS, ky.get<String>(server.origins()[0] + "/header?Connection") == "close")
    }
}

private suspend fun typedCall(api: KyClient) {
    expect(ada, api { post("echo") { json(ada) }.json<User>() })
    expect(listOf(ada, null), api.api<UserEcho>().ofOne(ada))
    failure<ValidationException> { api.post<User>("echo") { json(mapOf("id" to "1")) } }
    val deep = "[".repeat(400) + "]".repeat(400)
    expect(deep, api.post<JsonElement>("echo") { body(Body.of(deep)) }.toString())
}

private suspend fun errors(api: KyClient) {
    expect(404, failure<HttpStatusException> { api.get<User>("missing") }.status)
    expect("second time", api.get<String>("flaky"))
    failure<RequestTimeoutException> { api.get("silent") { timeout = 100.milliseconds } }
}

private suspend fun cancellation(api: KyClient, server: Server) = coroutineScope {
    var ending: Throwable? = null
    val call = launch(Dispatchers.Default) {
        api.get("stall") {
            timeout = Duration.INFINITE
            onFinally { ending = it }
        }
    }
    server.awaitStalledRequest()
    call.cancelAndJoin()
    expect(true, ending is CancellationException)
}

private suspend fun stream(api: KyClient) {
    expect(listOf(ada, User(2, "Bo")), api.jsonLines<User>("users").toList())
    expect(ada, api.jsonLines<User>("users").first())
}

private fun expect(expected: Any?, actual: Any?) = check(expected == actual) { "Expected $expected, not $actual" }

private inline fun <reified E : Throwable> failure(call: () -> Any?): E {
    val outcome = runCatching(call)
    return outcome.exceptionOrNull() as? E
        ?: throw AssertionError("Expected ${E::class.java}, not $outcome", outcome.exceptionOrNull())
}
