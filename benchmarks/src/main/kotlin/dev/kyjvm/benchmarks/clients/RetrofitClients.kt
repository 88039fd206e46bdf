package dev.kyjvm.benchmarks.clients

import dev.kyjvm.benchmarks.ORDER
import dev.kyjvm.benchmarks.Order
import dev.kyjvm.benchmarks.mapper
import retrofit2.Call
import retrofit2.Retrofit
import retrofit2.converter.jackson.JacksonConverterFactory
import retrofit2.http.Body
import retrofit2.http.GET
import retrofit2.http.POST
import retrofit2.http.Url

internal interface Orders {
    @GET fun get(@Url url: String): Call<Order>

    @POST fun post(@Url url: String, @Body order: Order): Call<Order>

    @GET suspend fun awaitGet(@Url url: String): Order

    @POST suspend fun awaitPost(@Url url: String, @Body order: Order): Order
}

internal fun retrofitBlocking(setup: Setup): Contender {
    val orders = orders(setup)
    return Contender.Blocking { url, post -> (if (post) orders.post(url, ORDER) else orders.get(url)).execute().body() }
}

internal fun retrofitSuspend(setup: Setup): Contender {
    val orders = orders(setup)
    return Contender.Suspending { url, post -> if (post) orders.awaitPost(url, ORDER) else orders.awaitGet(url) }
}

private fun orders(setup: Setup) = Retrofit.Builder().baseUrl("http://127.0.0.1/").client(okHttp(setup))
    .addConverterFactory(JacksonConverterFactory.create(mapper)).build().create(Orders::class.java)
