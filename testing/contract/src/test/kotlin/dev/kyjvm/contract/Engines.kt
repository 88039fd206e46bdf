package dev.kyjvm.contract

import dev.kyjvm.KyClient
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.CioEngine
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.JdkEngine
import dev.kyjvm.engine.OkHttpEngine
import dev.kyjvm.netty.NettyEngine
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.string.shouldContain
import kotlin.time.Duration

/** The engines that the contract suite runs on. An engine that is added here gets every scenario. */
enum class Wire(val create: () -> Engine) {
    CIO(CioEngine::create),
    CIO_ALONE(CioEngine::withoutFallback),
    OKHTTP(OkHttpEngine::create),
    JDK(JdkEngine::create),
    NETTY(NettyEngine::create),
    ;

    fun has(quirk: Quirk) = this in quirk.engines && quirk.isPresent()

    /** With an engine of its own, and a client that retries at once. */
    suspend fun <T> withClient(block: suspend (KyClient) -> T): T = create().use { own ->
        block(
            ky.create {
                engine = own
                retry { delay { Duration.ZERO } }
            },
        )
    }
}

/** Runs a scenario on each engine. On an engine that has the [limit], it must fail in the way listed there. */
fun FunSpec.onEachEngine(
    name: String,
    enabled: Boolean = true,
    limit: Limit? = null,
    scenario: suspend Wire.(KyClient) -> Unit,
) {
    for (wire in Wire.entries) {
        test("$name [$wire]").config(enabled = enabled) {
            wire.withClient { client ->
                val message = limit?.failures?.get(wire)
                if (message == null) {
                    wire.scenario(client)
                } else {
                    shouldThrow<Throwable> { wire.scenario(client) }.message shouldContain message
                }
            }
        }
    }
}
