package dev.kyjvm.contract.outside

import dev.kyjvm.engine.BlockingExchange
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.Exchange
import dev.kyjvm.engine.ResponseHead
import dev.kyjvm.http.Headers
import dev.kyjvm.http.Url
import io.netty.bootstrap.Bootstrap
import io.netty.buffer.ByteBuf
import io.netty.buffer.Unpooled
import io.netty.channel.Channel
import io.netty.channel.ChannelHandlerContext
import io.netty.channel.ChannelInitializer
import io.netty.channel.SimpleChannelInboundHandler
import io.netty.channel.socket.nio.NioSocketChannel
import io.netty.handler.ssl.SslContextBuilder
import io.netty.handler.ssl.SslHandler
import java.io.ByteArrayOutputStream
import java.io.IOException
import java.net.InetSocketAddress
import java.nio.ByteBuffer
import java.nio.channels.Channels
import java.nio.channels.SocketChannel
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.TimeUnit

// Two engines on the public API alone. They send small bodies, and read replies that have a Content-Length.

private fun EngineRequest.onTheWire(): ByteArray {
    require(!hasStreamedBody() && proxy() == null) { "$this: this engine has no streamed bodies or proxies" }
    val lines = listOf("${method()} ${url().target()} HTTP/1.1", "Host: ${url().origin().substringAfter("://")}") +
        headers().map { (name, value) -> "$name: $value" } +
        listOfNotNull(bodyBytes()?.let { "Content-Length: ${it.size}" })
    return lines.joinToString("\r\n", postfix = "\r\n\r\n").toByteArray(Charsets.ISO_8859_1) +
        (bodyBytes() ?: ByteArray(0))
}

private val Url.bareHost get() = host().removeSurrounding("[", "]")

private class WholeReply(val head: ResponseHead, val body: ByteBuffer)

/** Null while more bytes are to come. */
private fun ByteArrayOutputStream.wholeReply(): WholeReply? {
    val parts = toString(Charsets.ISO_8859_1).split("\r\n\r\n", limit = 2)
    val body = parts.getOrNull(1) ?: return null
    val lines = parts[0].split("\r\n")
    val headers = Headers.receivedAsLatin1(
        lines.drop(1).map { java.util.Map.entry(it.substringBefore(":"), it.substringAfter(":").trim()) },
    )
    if (body.length < headers["Content-Length"]!!.toInt()) return null
    val head = ResponseHead.of(lines[0].split(" ")[1].toInt(), "", headers).withProtocol("HTTP/1.1")
    return WholeReply(head, ByteBuffer.wrap(body.toByteArray(Charsets.ISO_8859_1)))
}

/** Speaks https through Netty. [peerHost] gives the host that the SSLEngine is told, if any. */
class SmallNettyEngine(private val peerHost: (Url) -> String? = { it.bareHost }) : Engine {
    @Suppress("DEPRECATION") // Netty 4.1 has no other.
    private val loop = io.netty.channel.nio.NioEventLoopGroup(1)

    /** The methods that the library has called to get bodies. */
    val steps = CopyOnWriteArrayList<String>()

    override fun open(request: EngineRequest): Exchange {
        val reply = CompletableFuture<WholeReply>()
        val connecting = Bootstrap().group(loop).channel(NioSocketChannel::class.java)
            .handler(pipelineFor(request, reply))
            .connect(request.url().bareHost, request.url().port())
        connecting.addListener { if (!it.isSuccess) reply.completeExceptionally(IOException(it.cause())) }
        val head = CompletableFuture<ResponseHead>()
        reply.whenComplete { whole, failure ->
            if (failure == null) head.complete(whole.head) else head.completeExceptionally(failure)
        }
        return object : Exchange {
            @Volatile private var wasRead = false

            override fun head() = head

            override fun read(): CompletableFuture<ByteBuffer?> {
                steps += "read"
                return CompletableFuture.completedFuture(
                    reply.join().body.takeUnless {
                        wasRead
                    },
                ).also { wasRead = true }
            }

            override fun hasEnded() = wasRead

            override fun close() {
                connecting.channel().close()
            }
        }
    }

    private fun pipelineFor(request: EngineRequest, reply: CompletableFuture<WholeReply>): ChannelInitializer<Channel> {
        val bytes = request.onTheWire()
        val tls = request.tls()
        val context = SslContextBuilder.forClient().trustManager(
            tls.trustManager(),
        ).keyManager(tls.keyManager()).build()
        return object : ChannelInitializer<Channel>() {
            override fun initChannel(channel: Channel) {
                val ssl = peerHost(request.url())?.let { context.newEngine(channel.alloc(), it, request.url().port()) }
                    ?: context.newEngine(channel.alloc())
                ssl.sslParameters = ssl.sslParameters.apply { endpointIdentificationAlgorithm = "" }
                channel.pipeline().addLast(SslHandler(ssl), Conversation(bytes, reply))
            }
        }
    }

    override fun close() {
        loop.shutdownGracefully(0, 0, TimeUnit.SECONDS)
    }
}

private class Conversation(private val request: ByteArray, private val reply: CompletableFuture<WholeReply>) :
    SimpleChannelInboundHandler<ByteBuf>() {
    private val received = ByteArrayOutputStream()

    override fun channelActive(context: ChannelHandlerContext) {
        context.writeAndFlush(Unpooled.wrappedBuffer(request))
    }

    override fun channelRead0(context: ChannelHandlerContext, bytes: ByteBuf) {
        bytes.readBytes(received, bytes.readableBytes())
        received.wholeReply()?.let(reply::complete)
    }

    override fun channelInactive(context: ChannelHandlerContext) {
        reply.completeExceptionally(IOException("the connection was closed"))
    }

    @Suppress("OVERRIDE_DEPRECATION")
    override fun exceptionCaught(context: ChannelHandlerContext, cause: Throwable) {
        reply.completeExceptionally(IOException(cause.message, cause))
    }
}

/** Speaks http on a blocking socket. */
class SmallBlockingEngine : Engine {
    /** Each method that the library has called to get a head or a body, with its thread. */
    val steps = CopyOnWriteArrayList<Pair<String, Thread>>()

    override fun prefersBlocking() = true

    override fun open(request: EngineRequest): Exchange = object : BlockingExchange {
        private val socket = SocketChannel.open()
        private val head by lazy { CompletableFuture.supplyAsync { awaitHead(false) } }

        @Volatile private var unread: ByteBuffer? = null

        override fun head() = head.also { note("head") }

        override fun read(): CompletableFuture<ByteBuffer?> = CompletableFuture.completedFuture(awaitChunk())
            .also { note("read") }

        override fun awaitHead(isCallersThread: Boolean): ResponseHead {
            note("awaitHead($isCallersThread)")
            socket.connect(InetSocketAddress(request.url().bareHost, request.url().port()))
            Channels.newOutputStream(socket).write(request.onTheWire())
            val input = Channels.newInputStream(socket)
            val received = ByteArrayOutputStream()
            while (true) {
                received.write(input.read().also { if (it < 0) throw IOException("the connection was closed") })
                val reply = received.wholeReply() ?: continue
                unread = reply.body
                return reply.head
            }
        }

        override fun awaitChunk() = unread.also {
            note("awaitChunk")
            unread = null
        }

        override fun hasEnded() = unread == null

        override fun close() = socket.close()
    }

    private fun note(step: String) {
        steps += step to Thread.currentThread()
    }
}
