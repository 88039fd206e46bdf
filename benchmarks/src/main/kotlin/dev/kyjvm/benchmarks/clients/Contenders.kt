package dev.kyjvm.benchmarks.clients

import dev.kyjvm.engine.CioEngine
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.JdkEngine
import dev.kyjvm.engine.OkHttpEngine
import dev.kyjvm.netty.NettyEngine

internal val ENGINES = mapOf<String, () -> Engine>(
    "Netty" to NettyEngine::create,
    "OkHttp" to OkHttpEngine::create,
    "JDK" to JdkEngine::create,
    "CIO" to CioEngine::create,
)

internal val CONTENDERS: Map<String, (Setup) -> Contender> = buildMap {
    put("Apache HttpClient", ::apache)
    put("Vert.x") { vertx(it, eventLoops = if (it.http2) 1 else Runtime.getRuntime().availableProcessors()) }
    put("Vert.x, one loop") { vertx(it, eventLoops = 1) }
    for ((name, engine) in ENGINES) {
        put("ky on $name, futures") { kyFutures(engine(), it) }
        put("ky on $name, suspend") { kySuspend(engine(), it) }
        put("ky on $name, blocking") { kyBlocking(engine(), it) }
    }
    put("Retrofit, suspend", ::retrofitSuspend)
    put("Retrofit, blocking", ::retrofitBlocking)
    put("Reactor Netty", ::reactorNetty)
    put("AsyncHttpClient", ::asyncHttpClient)
    put("OkHttp, callbacks", ::okHttpCallbacks)
    put("OkHttp, blocking", ::okHttpBlocking)
    put("JDK, futures", ::jdkFutures)
    put("JDK, blocking", ::jdkBlocking)
    put("Ktor on OkHttp", ::ktorOnOkHttp)
    put("Ktor on CIO", ::ktorOnCio)
}
