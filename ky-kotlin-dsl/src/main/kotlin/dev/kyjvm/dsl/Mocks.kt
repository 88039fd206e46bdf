package dev.kyjvm.dsl

import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.http.Body
import dev.kyjvm.http.Request
import kotlin.reflect.typeOf
import kotlin.time.Duration
import kotlin.time.toJavaDuration

/**
 * Creates a [MockEngine] with these [routes]. A request that matches none fails with an `AssertionError`.
 *
 * ```kotlin
 * val server = mockEngine { on("GET", "/me", jsonReply(User(7, "Ada", 36))) }
 * val api = ky.create { baseUrl = "https://users.test/"; engine = server }
 * ```
 */
public fun mockEngine(routes: RoutesScope.() -> Unit): MockEngine =
    MockEngine.create().also { RoutesScope(it).routes() }

/** A reply of type `application/json`, whose body is the [value] as the default [KotlinxCodec] writes it. */
public inline fun <reified T> jsonReply(value: T, status: Int = 200): MockReply =
    MockReply.json(Body.json(value, typeRef(typeOf<T>())), KotlinxCodec.create()).withStatus(status)

/** Returns a copy that waits this long before its headers, as a slow server does. */
public fun MockReply.withDelay(delay: Duration): MockReply = withDelay(delay.toJavaDuration())

/** Returns a copy that waits this long before each chunk of its body. */
public fun MockReply.withChunkDelay(delay: Duration): MockReply = withChunkDelay(delay.toJavaDuration())

/**
 * Adds routes to a [MockEngine]. A route matches a method and a whole path, in which a segment such as `:id` stands for
 * any one segment. If several routes match, the one that was added last answers.
 */
@KyDsl
public class RoutesScope internal constructor(private val engine: MockEngine) {
    /** Adds a route that gives these replies in order. The last reply repeats. */
    public fun on(method: String, path: String, first: MockReply, vararg rest: MockReply) {
        engine.on(method, path, first, *rest)
    }

    /** Adds a route whose [handler] computes each reply, from the request and the values of the path's placeholders. */
    public fun on(method: String, path: String, handler: (Request, params: Map<String, String>) -> MockReply) {
        engine.on(method, path, handler)
    }
}
