package dev.kyjvm.contract.plugin

import dev.kyjvm.CacheMode
import dev.kyjvm.KyClient
import dev.kyjvm.dsl.*
import dev.kyjvm.plugin.cache.CacheStore
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.async
import kotlinx.coroutines.delay
import kotlinx.coroutines.runBlocking
import java.util.concurrent.atomic.AtomicInteger
import java.util.concurrent.atomic.AtomicReference
import kotlin.time.Duration.Companion.seconds

/** The body and the cache status of a GET. */
suspend fun KyClient.look(url: String = "x", options: OptionsScope.() -> Unit = {}) =
    get(url, options).run { "${text()} $cacheStatus" }

suspend fun KyClient.refresh(url: String = "x") = look(url) { cacheMode = CacheMode.REFRESH }

/**
 * Gives its version for an hour's caching, or for none at /private. A PUT raises the version.
 * At /varied, the request's language follows the version.
 */
class VersionServer : AutoCloseable {
    val version = AtomicInteger(1)

    /** While this is set, a request that arrives gets a 404. */
    @Volatile var isGone = false

    private class Hold {
        val arrived = CompletableDeferred<Unit>()
        val released = CompletableDeferred<Unit>()
    }

    private val nextHold = AtomicReference<Hold?>()
    private val server = TestServer.start { request ->
        val seen = if (request.method() == "PUT") version.incrementAndGet() else version.get()
        if (isGone) return@start Reply.status(404)
        nextHold.getAndSet(null)?.run {
            arrived.complete(Unit)
            runBlocking { released.await() }
        }
        val reply = when (request.target()) {
            "/varied" -> Reply.ok("v$seen${request.header("Accept-Language")}").header("Vary", "Accept-Language")
            else -> Reply.ok("v$seen")
        }
        reply.header("Cache-Control", if (request.target() == "/private") "no-store" else "max-age=3600")
    }

    val origin: String get() = server.origin()

    /** A client with a cache of its own, as on another machine. */
    fun machine(shared: CacheStore): KyClient = ky.create {
        baseUrl = origin
        timeout = 90.seconds
        cache { store = shared }
    }

    /** Returns once the server has read its version for the call. The result lets the reply go, and awaits the call. */
    suspend fun hold(scope: CoroutineScope, call: suspend () -> String): suspend () -> String {
        val hold = Hold().also(nextHold::set)
        val result = scope.async { call() }
        hold.arrived.await()
        // Without `reserve`, caches order their requests by the clock, which counts in milliseconds.
        delay(2)
        return {
            hold.released.complete(Unit)
            result.await()
        }
    }

    override fun close() = server.close()
}
