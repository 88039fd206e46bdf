package dev.kyjvm.benchmarks

import kotlinx.coroutines.flow.toList
import java.net.BindException
import java.net.InetAddress
import java.net.ServerSocket
import java.net.Socket
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.Executors
import java.util.concurrent.TimeUnit
import java.util.concurrent.atomic.AtomicIntegerArray
import kotlin.random.Random

/** The body that belongs to a call, and to no other. */
internal fun replyTo(call: Int) = "<$call>".repeat(1 + call % 50 * (if (call % 97 == 0) 400 else 1))

/** Answers `/<call>`, and fails about one request in 25 in one of several ways. */
internal class StormServer(calls: Int, private val seed: Int) : AutoCloseable {
    /** How often each call has arrived. */
    val arrivals = AtomicIntegerArray(calls)

    private val connections = ConcurrentHashMap.newKeySet<Socket>()
    private val threads = Executors.newCachedThreadPool()

    // Below the ports that the system hands to clients, one of which would otherwise take it during a restart.
    private var listener = (20_000..30_000).firstNotNullOf(::tryToListen)
    val port = listener.localPort

    /** Drops every connection, and refuses new ones for a moment. */
    @Synchronized
    fun restart() {
        stop()
        // A closed listener keeps its port until the thread that accepts on it has woken up.
        listener = (1..500).firstNotNullOf {
            Thread.sleep(20)
            tryToListen(port)
        }
    }

    override fun close() {
        stop()
        threads.shutdownNow()
        check(threads.awaitTermination(1, TimeUnit.MINUTES))
    }

    private fun stop() {
        listener.close()
        connections.forEach { it.close() }
    }

    private fun tryToListen(port: Int): ServerSocket? = try {
        ServerSocket(port, 1024, InetAddress.getLoopbackAddress()).also { socket ->
            threads.execute { runCatching { while (true) socket.accept().let { threads.execute { serve(it) } } } }
        }
    } catch (_: BindException) {
        null
    }

    private fun serve(connection: Socket) {
        connections += connection
        runCatching {
            connection.use {
                it.tcpNoDelay = true
                val input = it.getInputStream().bufferedReader(Charsets.ISO_8859_1)
                do {
                    val head = generateSequence { input.readLine().ifEmpty { null } }.toList()
                    val call = head[0].split(" ")[1].drop(1).toInt()
                    val arrival = arrivals.incrementAndGet(call)
                    head.find { line -> line.startsWith("Content-Length", true) }?.let { line ->
                        input.skip(line.drop(15).trim().toLong())
                    }
                } while (answer(it, replyTo(call), Random(seed + 31L * call + (arrival.toLong() shl 40))))
            }
        }
        connections -= connection
    }

    /** False where the connection ends. A chunked body is cut only inside a chunk, the one cut that CIO can see. */
    private fun answer(connection: Socket, body: String, random: Random): Boolean {
        val chunked = random.nextBoolean()
        val size = body.length
        val framing =
            if (chunked) "Transfer-Encoding: chunked\r\n\r\n${size.toString(16)}" else "Content-Length: $size\r\n"
        val head = "HTTP/1.1 200 OK\r\n$framing\r\n"

        fun send(text: String) = connection.getOutputStream().write(text.toByteArray())
        when (random.nextInt(1000)) {
            in 0..7 -> connection.setSoLinger(true, 0)
            in 8..15 -> send(head.take(random.nextInt(30)))
            in 16..27 -> send(head + body.take(random.nextInt(body.length)))
            in 28..37 -> return true.also { send("HTTP/1.1 503 Busy\r\nContent-Length: 0\r\n\r\n") }
            38 -> return true
            39 -> return true.also { send(head) }
            else -> return true.also { send(head + body + if (chunked) "\r\n0\r\n\r\n" else "") }
        }
        return false
    }
}
