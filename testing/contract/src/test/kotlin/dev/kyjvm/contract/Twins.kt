package dev.kyjvm.contract

import dev.kyjvm.KyClient
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Proxies
import dev.kyjvm.testing.Received
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.core.spec.style.FunSpec
import java.net.InetAddress
import javax.net.ServerSocketFactory

val INNER: InetAddress = InetAddress.getByName("127.0.0.1")
val OUTER: InetAddress = InetAddress.getByName("127.0.0.2")

/**
 * Two servers on one port. The JVM resolves localhost to [inner], so a call that loses its resolver or its filter
 * arrives there, and never at a stranger. Each answers with its own name until it gets another script.
 */
class Twins(sockets: ServerSocketFactory = ServerSocketFactory.getDefault()) : AutoCloseable {
    @Volatile var innerScript: (Received) -> Reply = { Reply.ok("inner") }

    @Volatile var outerScript: (Received) -> Reply = { Reply.ok("outer") }

    val inner: TestServer = TestServer.start(sockets, INNER) { innerScript(it) }
    val port = inner.port()
    val outer: TestServer = TestServer.start(AtPort(port, sockets), OUTER) { outerScript(it) }

    fun url(host: String = "localhost", path: String = "/") = "http://$host:$port$path"

    override fun close() {
        inner.close()
        outer.close()
    }
}

/** Makes a TestServer listen on this port, in place of a free one. */
class AtPort(private val port: Int, private val sockets: ServerSocketFactory = getDefault()) : ServerSocketFactory() {
    override fun createServerSocket(free: Int) = throw UnsupportedOperationException()

    override fun createServerSocket(free: Int, backlog: Int) = throw UnsupportedOperationException()

    override fun createServerSocket(free: Int, backlog: Int, address: InetAddress?) =
        sockets.createServerSocket(port, backlog, address)
}

/** Runs a scenario on each engine, with a client that uses no proxy. */
fun FunSpec.withTwins(
    name: String,
    sockets: ServerSocketFactory = ServerSocketFactory.getDefault(),
    limit: Limit? = Limit.OWN_ADDRESSES,
    scenario: suspend Twins.(KyClient) -> Unit,
) = onEachEngine(name, limit = limit) { client ->
    Twins(sockets).use { twins -> twins.scenario(client.extend { proxies = Proxies.none() }) }
}

/** Unlike shouldThrow, it lets any other exception pass as it is, so that an engine's [Limit] can be seen. */
inline fun <reified T : Throwable> failsWith(call: () -> Any?): T {
    val failure = runCatching(call).exceptionOrNull() ?: throw AssertionError("Expected ${T::class.simpleName}")
    if (failure !is T) throw failure
    return failure
}
