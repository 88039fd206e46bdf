package dev.kyjvm.benchmarks.clients

import dev.kyjvm.benchmarks.Order
import dev.kyjvm.benchmarks.orderBytes
import dev.kyjvm.benchmarks.orderOf
import okhttp3.Call
import okhttp3.Callback
import okhttp3.ConnectionPool
import okhttp3.Dispatcher
import okhttp3.MediaType.Companion.toMediaType
import okhttp3.OkHttpClient
import okhttp3.Request
import okhttp3.RequestBody.Companion.toRequestBody
import okhttp3.Response
import java.io.IOException
import java.util.concurrent.CompletableFuture
import java.util.concurrent.TimeUnit

private val JSON_TYPE = JSON.toMediaType()

internal fun okHttp(setup: Setup): OkHttpClient {
    val unqueued = Dispatcher()
    unqueued.maxRequests = setup.poolSize
    unqueued.maxRequestsPerHost = setup.poolSize
    return OkHttpClient.Builder()
        .sslSocketFactory(setup.trust.sslSocketFactory(), setup.trust.trustManager)
        .dispatcher(unqueued)
        // OkHttp searches its whole pool at each call, so it keeps no more idle connections than there are callers.
        .connectionPool(ConnectionPool(setup.atOnce, 1, TimeUnit.MINUTES))
        .build()
}

internal fun okHttpBlocking(setup: Setup): Contender {
    val client = okHttp(setup)
    return Contender.Blocking { url, post -> client.newCall(request(url, post)).execute().order() }
}

internal fun okHttpCallbacks(setup: Setup): Contender {
    val client = okHttp(setup)
    return Contender.Async { url, post ->
        val result = CompletableFuture<Order>()
        client.newCall(request(url, post)).enqueue(object : Callback {
            override fun onResponse(call: Call, response: Response) {
                runCatching { response.order() }.fold(result::complete, result::completeExceptionally)
            }

            override fun onFailure(call: Call, e: IOException) {
                result.completeExceptionally(e)
            }
        })
        result
    }
}

private fun request(url: String, post: Boolean) = Request.Builder().url(url).header("Accept", JSON)
    .apply { if (post) post(orderBytes().toRequestBody(JSON_TYPE)) }.build()

private fun Response.order() = use {
    check(isSuccessful)
    orderOf(body.bytes())
}
