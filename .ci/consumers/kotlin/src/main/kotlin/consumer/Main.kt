@file:JvmName("Main")

package consumer

import com.sun.net.httpserver.HttpServer
import dev.kyjvm.api.FullUrl
import dev.kyjvm.api.JsonBody
import dev.kyjvm.api.Post
import dev.kyjvm.dsl.*
import kotlinx.coroutines.flow.toList
import kotlinx.serialization.Serializable
import java.net.InetAddress
import java.net.InetSocketAddress

@Serializable
data class User(val id: Int, val name: String)

interface Echo {
    @Post
    suspend fun of(@FullUrl url: String, @JsonBody user: User?): User?
}

/** A Kotlin program whose one dependency is the installed library. */
suspend fun main() {
    val echo = HttpServer.create(InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0)
    echo.createContext("/") { exchange ->
        val body = exchange.requestBody.readAllBytes()
        exchange.sendResponseHeaders(200, body.size.toLong())
        exchange.responseBody.use { it.write(body) }
    }
    echo.start()
    try {
        val url = "http://127.0.0.1:${echo.address.port}/"
        val ada = User(7, "Ada")
        val user: User = ky { post(url) { json(ada) }.json() }
        check(user == ada) { "Got $user" }
        val users = ky.jsonLines<User>("POST", url) { json(ada) }.toList()
        check(users == listOf(ada)) { "Got $users" }
        check(ky.api<Echo>().run { of(url, ada) == ada && of(url, null) == null })
    } finally {
        echo.stop(0)
    }
}
