package dev.kyjvm.dsl

import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.http.Body
import dev.kyjvm.http.Request
import kotlin.reflect.typeOf
import kotlin.time.Duration
import kotlin.time.toJavaDuration

/** A [MockEngine] with these routes. */
public fun mockEngine(routes: RoutesScope.() -> Unit): MockEngine =
    MockEngine.create().also { RoutesScope(it).routes() }

/** Replies with the value as JSON. */
public inline fun <reified T> jsonReply(value: T, status: Int = 200): MockReply =
    MockReply.json(Body.json(value, typeRef(typeOf<T>())), KotlinxCodec.create()).withStatus(status)

public fun MockReply.withDelay(delay: Duration): MockReply = withDelay(delay.toJavaDuration())

public fun MockReply.withChunkDelay(delay: Duration): MockReply = withChunkDelay(delay.toJavaDuration())

/** [MockEngine.on] describes routes. */
@KyDsl
public class RoutesScope internal constructor(private val engine: MockEngine) {
    public fun on(method: String, path: String, first: MockReply, vararg rest: MockReply) {
        engine.on(method, path, first, *rest)
    }

    public fun on(method: String, path: String, handler: (Request, params: Map<String, String>) -> MockReply) {
        engine.on(method, path, handler)
    }
}
