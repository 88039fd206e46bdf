package dev.kyjvm.benchmarks.clients

import dev.kyjvm.benchmarks.ORDER
import dev.kyjvm.benchmarks.Order
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.Tls
import dev.kyjvm.interop.Ky

internal fun kyBlocking(engine: Engine, setup: Setup): Contender {
    val api = javaClient(engine, setup)
    return Contender.Blocking { url, post -> api.call(url, post).blocking().json(Order::class.java) }
}

internal fun kyFutures(engine: Engine, setup: Setup): Contender {
    val api = javaClient(engine, setup)
    return Contender.Async { url, post -> api.call(url, post).json(Order::class.java) }
}

internal fun kySuspend(own: Engine, setup: Setup): Contender {
    val api = ky.create {
        engine = own
        tls = Tls.system().withTrustedPem(setup.pem)
    }
    return Contender.Suspending { url, post -> if (post) api.post<Order>(url) { json(ORDER) } else api.get<Order>(url) }
}

internal fun javaClient(engine: Engine, setup: Setup): Ky =
    Ky.create { it.engine(engine).tls(Tls.system().withTrustedPem(setup.pem)) }

private fun Ky.call(url: String, post: Boolean) = if (post) post(url) { it.json(ORDER) } else get(url)
