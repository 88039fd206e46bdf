package dev.kyjvm.contract

import dev.kyjvm.engine.Dns
import java.net.InetAddress
import java.net.InetSocketAddress
import java.net.ServerSocket
import java.net.Socket
import java.net.SocketTimeoutException
import java.util.concurrent.CountDownLatch

// Things on loopback at which a request stops, one for each phase of connecting.

fun onLoopback(port: Int, address: String = "127.0.0.1") = InetSocketAddress(InetAddress.getByName(address), port)

fun InetSocketAddress.url(scheme: String = "http") = "$scheme://${address.hostAddress}:$port/"

/** Answers no look-up until it is closed. */
class BlockedResolver :
    Dns,
    AutoCloseable {
    private val release = CountDownLatch(1)

    override fun lookUp(host: String): List<InetAddress> {
        release.await()
        return listOf(InetAddress.getByName("127.0.0.1"))
    }

    override fun close() = release.countDown()
}

/** Holds a port without listening on it, so that a connection is refused. */
class RefusingPort : AutoCloseable {
    private val holder = Socket().apply { bind(onLoopback(0)) }
    val address = onLoopback(holder.localPort)

    override fun close() = holder.close()
}

/** A listener whose backlog is full. The kernel then ignores a connect, as a dead host does. */
class DeadHost(at: InetSocketAddress = onLoopback(0)) : AutoCloseable {
    private val listener = ServerSocket(at.port, 1, at.address)
    private val fillers = mutableListOf<Socket>()
    val address = InetSocketAddress(at.address, listener.localPort)

    init {
        try {
            while (true) Socket().also(fillers::add).connect(address, 200)
        } catch (_: SocketTimeoutException) {
            fillers.last().close()
        }
    }

    override fun close() {
        fillers.forEach(Socket::close)
        listener.close()
    }
}

/** The kernel accepts its connections, and nothing is ever said on them. */
class SilentServer(at: InetSocketAddress = onLoopback(0)) : AutoCloseable {
    private val listener = ServerSocket(at.port, 1000, at.address)
    val address = InetSocketAddress(at.address, listener.localPort)

    override fun close() = listener.close()
}
