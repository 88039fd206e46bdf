package dev.kyjvm.contract

import dev.kyjvm.KyClient
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.CioEngine
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.JdkEngine
import dev.kyjvm.engine.OkHttpEngine
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.string.shouldContain
import kotlin.time.Duration

enum class Wire(val create: () -> Engine) {
    CIO(CioEngine::create),
    CIO_ALONE(CioEngine::withoutFallback),
    OKHTTP(OkHttpEngine::create),
    JDK(JdkEngine::create),
    ;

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

/** Where [failsInstead] lists the scenario for an engine, it must fail there in the way listed. */
fun FunSpec.onEachEngine(name: String, enabled: Boolean = true, scenario: suspend Wire.(KyClient) -> Unit) {
    for (wire in Wire.entries) {
        test("$name [$wire]").config(enabled = enabled) {
            wire.withClient { client ->
                val message = failsInstead[wire]?.get(name.substringBefore(" ("))
                if (message == null) {
                    wire.scenario(client)
                } else {
                    shouldThrow<Throwable> { wire.scenario(client) }.message shouldContain message
                }
            }
        }
    }
}
