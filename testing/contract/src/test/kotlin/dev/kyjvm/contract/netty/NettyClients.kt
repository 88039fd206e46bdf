package dev.kyjvm.contract.netty

import dev.kyjvm.KyClient
import dev.kyjvm.contract.trusting
import dev.kyjvm.dsl.create
import dev.kyjvm.dsl.ky
import dev.kyjvm.interop.Ky
import dev.kyjvm.netty.NettyEngine
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import kotlinx.coroutines.future.await
import java.util.concurrent.CountDownLatch
import kotlin.time.Duration.Companion.seconds

/** Runs the block with a client that never retries, on an engine with these settings. */
suspend fun <T> onNetty(settings: NettyEngine.Builder.() -> Unit = {}, block: suspend (KyClient) -> T): T =
    NettyEngine.create { it.settings() }.use { own ->
        block(
            ky.create {
                engine = own
                tls = trusting
                timeout = 60.seconds
                retry(0)
            },
        )
    }

/** A server whose replies wait until this many requests have arrived, so that each needs its own connection. */
fun answeringTogether(count: Int): TestServer {
    val all = CountDownLatch(count)
    return TestServer.start {
        all.countDown()
        all.await()
        Reply.ok("ok")
    }
}

suspend fun KyClient.postAtOnce(count: Int, url: String): List<String> =
    List(count) { Ky.of(this).post(url).text() }.map { it.await() }
