package dev.kyjvm.benchmarks

import dev.kyjvm.dsl.*
import dev.kyjvm.engine.CioEngine
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.JdkEngine
import dev.kyjvm.engine.OkHttpEngine
import dev.kyjvm.engine.Tls
import dev.kyjvm.interop.Ky
import io.ktor.client.engine.cio.CIO
import io.ktor.client.engine.okhttp.OkHttp
import io.ktor.client.request.request
import io.ktor.client.request.setBody
import io.ktor.client.statement.bodyAsText
import io.ktor.http.ContentType
import io.ktor.http.HttpMethod
import io.ktor.http.contentType
import io.vertx.core.Vertx
import io.vertx.core.buffer.Buffer
import io.vertx.core.http.HttpClientOptions
import io.vertx.core.http.PoolOptions
import io.vertx.core.http.RequestOptions
import io.vertx.core.net.PemTrustOptions
import kotlinx.serialization.json.Json
import okhttp3.ConnectionPool
import okhttp3.Dispatcher
import okhttp3.MediaType.Companion.toMediaType
import okhttp3.OkHttpClient
import okhttp3.RequestBody.Companion.toRequestBody
import okhttp3.tls.HandshakeCertificates
import okhttp3.tls.decodeCertificatePem
import org.apache.hc.client5.http.impl.classic.HttpClients
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy
import org.apache.hc.core5.http.io.entity.EntityUtils
import org.apache.hc.core5.http.io.support.ClassicRequestBuilder
import retrofit2.Retrofit
import retrofit2.converter.jackson.JacksonConverterFactory
import retrofit2.http.GET
import retrofit2.http.POST
import java.io.IOException
import java.net.URI
import java.net.http.HttpClient
import java.net.http.HttpRequest
import java.net.http.HttpResponse
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CompletionStage
import java.util.concurrent.TimeUnit

private const val MOST_AT_ONCE = 512
private const val JSON = "application/json"

/** Gets or posts an order at a URL, checks the status and binds the reply. */
internal sealed interface Contender {
    fun interface Blocking : Contender {
        fun call(url: String, post: Boolean): Order?
    }

    fun interface Async : Contender {
        fun call(url: String, post: Boolean): CompletionStage<out Order?>
    }

    fun interface Suspending : Contender {
        suspend fun call(url: String, post: Boolean): Order
    }
}

internal val ENGINES = mapOf<String, () -> Engine>(
    "OkHttp" to OkHttpEngine::create,
    "JDK" to JdkEngine::create,
    "CIO" to CioEngine::create,
)

/** Each is made from the PEM text of the certificate to trust. */
internal val CONTENDERS: Map<String, (String) -> Contender> = buildMap {
    for ((name, engine) in ENGINES) {
        for (style in listOf("blocking", "futures", "suspend")) put("ky on $name, $style") { ky(engine(), style, it) }
    }
    put("OkHttp, blocking") { pem ->
        val client = okHttp(pem)
        Contender.Blocking { url, post -> client.newCall(okRequest(url, post)).execute().order() }
    }
    put("OkHttp, callbacks") { okHttpCallbacks(okHttp(it)) }
    put("Retrofit, blocking") { pem ->
        val orders = retrofit(pem)
        Contender.Blocking { url, post -> (if (post) orders.post(url, ORDER) else orders.get(url)).execute().body() }
    }
    put("Retrofit, suspend") { pem ->
        val orders = retrofit(pem)
        Contender.Suspending { url, post -> if (post) orders.awaitPost(url, ORDER) else orders.awaitGet(url) }
    }
    put("Ktor on OkHttp") { ktor(io.ktor.client.HttpClient(OkHttp) { engine { preconfigured = okHttp(it) } }) }
    put("Ktor on CIO") { ktor(ktorCio(it)) }
    put("JDK, blocking") { pem ->
        val client = jdk(pem)
        Contender.Blocking { url, post ->
            client.send(jdkRequest(url, post), HttpResponse.BodyHandlers.ofByteArray()).order()
        }
    }
    put("JDK, futures") { pem ->
        val client = jdk(pem)
        Contender.Async { url, post ->
            client.sendAsync(jdkRequest(url, post), HttpResponse.BodyHandlers.ofByteArray()).thenApply { it.order() }
        }
    }
    put("Apache HttpClient 5", ::apache)
    put("Vert.x", ::vertx)
}

private fun ky(own: Engine, style: String, pem: String): Contender {
    val client = ky.create {
        engine = own
        tls = Tls.system().withTrustedPem(pem)
    }
    val api = Ky.of(client)
    fun call(url: String, post: Boolean) = if (post) api.post(url) { it.json(ORDER) } else api.get(url)
    return when (style) {
        "blocking" -> Contender.Blocking { url, post -> call(url, post).blocking().json(Order::class.java) }

        "futures" -> Contender.Async { url, post -> call(url, post).json(Order::class.java) }

        else -> Contender.Suspending { url, post ->
            if (post) client.post<Order>(url) { json(ORDER) } else client.get<Order>(url)
        }
    }
}

private fun trust(pem: String) =
    HandshakeCertificates.Builder().addTrustedCertificate(pem.decodeCertificatePem()).build()

internal fun okHttp(pem: String): OkHttpClient = with(trust(pem)) {
    val unqueued = Dispatcher()
    unqueued.maxRequests = MOST_AT_ONCE * 2
    unqueued.maxRequestsPerHost = MOST_AT_ONCE * 2
    OkHttpClient.Builder().sslSocketFactory(sslSocketFactory(), trustManager).dispatcher(unqueued)
        .connectionPool(ConnectionPool(MOST_AT_ONCE, 1, TimeUnit.MINUTES)).build()
}

private val jsonType = JSON.toMediaType()

private fun okRequest(url: String, post: Boolean) = okhttp3.Request.Builder().url(url).header("Accept", JSON)
    .apply { if (post) post(orderBytes().toRequestBody(jsonType)) }.build()

private fun okhttp3.Response.order() = use {
    check(isSuccessful)
    orderOf(body.bytes())
}

private fun okHttpCallbacks(client: OkHttpClient) = Contender.Async { url, post ->
    val result = CompletableFuture<Order>()
    client.newCall(okRequest(url, post)).enqueue(object : okhttp3.Callback {
        override fun onResponse(call: okhttp3.Call, response: okhttp3.Response) {
            runCatching { response.order() }.fold(result::complete, result::completeExceptionally)
        }

        override fun onFailure(call: okhttp3.Call, e: IOException) {
            result.completeExceptionally(e)
        }
    })
    result
}

internal interface Orders {
    @GET fun get(@retrofit2.http.Url url: String): retrofit2.Call<Order>

    @POST fun post(@retrofit2.http.Url url: String, @retrofit2.http.Body order: Order): retrofit2.Call<Order>

    @GET suspend fun awaitGet(@retrofit2.http.Url url: String): Order

    @POST suspend fun awaitPost(@retrofit2.http.Url url: String, @retrofit2.http.Body order: Order): Order
}

private fun retrofit(pem: String) = Retrofit.Builder().baseUrl("http://127.0.0.1/").client(okHttp(pem))
    .addConverterFactory(JacksonConverterFactory.create(mapper)).build().create(Orders::class.java)

internal fun ktorCio(pem: String) = io.ktor.client.HttpClient(CIO) {
    engine {
        requestTimeout = 0
        endpoint.maxConnectionsPerRoute = MOST_AT_ONCE
        https.trustManager = trust(pem).trustManager
    }
}

private fun ktor(client: io.ktor.client.HttpClient) = Contender.Suspending { url, post ->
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

internal fun jdk(pem: String): HttpClient =
    HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).sslContext(trust(pem).sslContext()).build()

private fun jdkRequest(url: String, post: Boolean) = HttpRequest.newBuilder(URI(url)).header("Accept", JSON)
    .apply { if (post) header("Content-Type", JSON).POST(HttpRequest.BodyPublishers.ofByteArray(orderBytes())) }.build()

private fun HttpResponse<ByteArray>.order() = orderOf(body()).takeIf { statusCode() == 200 }

private fun apache(pem: String): Contender {
    val pool = PoolingHttpClientConnectionManagerBuilder.create().setMaxConnPerRoute(MOST_AT_ONCE).setMaxConnTotal(
        2 * MOST_AT_ONCE,
    )
        .setTlsSocketStrategy(DefaultClientTlsStrategy(trust(pem).sslContext()))
    val client = HttpClients.custom().setConnectionManager(pool.build()).build()
    return Contender.Blocking { url, post ->
        val request = ClassicRequestBuilder.create(if (post) "POST" else "GET").setUri(url)
        if (post) request.setEntity(orderBytes(), org.apache.hc.core5.http.ContentType.APPLICATION_JSON)
        client.execute(request.build()) { reply ->
            orderOf(EntityUtils.toByteArray(reply.entity)).takeIf { reply.code == 200 }
        }
    }
}

private fun vertx(pem: String): Contender {
    val options = HttpClientOptions().setTrustOptions(PemTrustOptions().addCertValue(Buffer.buffer(pem)))
    val client = Vertx.vertx().createHttpClient(options, PoolOptions().setHttp1MaxSize(MOST_AT_ONCE))
    return Contender.Async { url, post ->
        val method = if (post) io.vertx.core.http.HttpMethod.POST else io.vertx.core.http.HttpMethod.GET
        client.request(RequestOptions().setAbsoluteURI(url).setMethod(method)).compose { request ->
            val sent =
                if (post) request.putHeader("Content-Type", JSON).send(Buffer.buffer(orderBytes())) else request.send()
            sent.compose { reply ->
                reply.body().map { body -> orderOf(body.bytes).takeIf { reply.statusCode() == 200 } }
            }
        }.toCompletionStage()
    }
}
