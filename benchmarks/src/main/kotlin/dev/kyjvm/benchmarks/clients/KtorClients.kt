package dev.kyjvm.benchmarks.clients

import dev.kyjvm.benchmarks.ORDER
import dev.kyjvm.benchmarks.Order
import io.ktor.client.HttpClient
import io.ktor.client.engine.cio.CIO
import io.ktor.client.engine.okhttp.OkHttp
import io.ktor.client.request.request
import io.ktor.client.request.setBody
import io.ktor.client.statement.bodyAsText
import io.ktor.http.ContentType
import io.ktor.http.HttpMethod
import io.ktor.http.contentType
import kotlinx.serialization.json.Json

internal fun ktorOnOkHttp(setup: Setup) = ktor(HttpClient(OkHttp) { engine { preconfigured = okHttp(setup) } })

internal fun ktorOnCio(setup: Setup) = ktor(cio(setup))

internal fun cio(setup: Setup) = HttpClient(CIO) {
    engine {
        requestTimeout = 0
        endpoint.maxConnectionsPerRoute = setup.poolSize
        https.trustManager = setup.trust.trustManager
    }
}

private fun ktor(client: HttpClient): Contender = Contender.Suspending { url, post ->
    val response = client.request(url) {
        if (post) {
            method = HttpMethod.Post
            contentType(ContentType.Application.Json)
            setBody(Json.encodeToString(ORDER))
        }
    }
    check(response.status.value == 200)
    Json.decodeFromString<Order>(response.bodyAsText())
}
