package dev.kyjvm.netty.internal.http;

import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.http.Headers;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequestEncoder;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.LastHttpContent;
import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** An HTTP/1.1 connection, which carries one transfer at a time. It reads while idle too, and so notices a close. */
public final class Http1Link extends Connection {
    private final ReplyDecoder decoder = new ReplyDecoder();
    private final Http1Requests requests;
    private @Nullable Http1Transfer current;

    /** @param forwardingProxy the proxy at the other end, if it is sent the requests themselves and not a tunnel */
    public Http1Link(Channel channel, SocketAddress peer, @Nullable ProxyServer forwardingProxy) {
        super(channel, peer);
        requests = new Http1Requests(forwardingProxy);
    }

    @Override
    public boolean isMultiplexed() {
        return false;
    }

    /** On the event loop, after the start. The handler sees each request before it is encoded, and each reply first. */
    public void addBeforeReplies(ChannelHandler handler) {
        channel.pipeline().addAfter(channel.pipeline().context(decoder).name(), null, handler);
    }

    @Override
    void addHandlers() {
        channel.pipeline().addLast(new HttpRequestEncoder(), decoder, new ReplyHandler());
    }

    @Override
    boolean canSend() {
        return decoder.isReusable();
    }

    @Override
    Transfer newTransfer(NettyExchange exchange) {
        current = new Http1Transfer(exchange);
        return current;
    }

    @Override
    void loseTransfers(@Nullable Throwable cause) {
        if (current != null) {
            current.onLost(cause);
        }
    }

    private void onHead(Http1Transfer transfer, HttpResponse reply) {
        int status = reply.status().code();
        if (status < 200) {
            transfer.onInterimReply(status);
            return;
        }
        String keepAlive = reply.headers().get(KeepAlive.HEADER);
        if (keepAlive != null) {
            owner().limitIdleTime(KeepAlive.safeIdleNanos(keepAlive));
        }
        Headers headers = Replies.headers(reply.headers().iteratorCharSequence());
        ResponseHead head = ResponseHead.of(status, reply.status().reasonPhrase(), headers);
        transfer.onHead(head.withProtocol(decoder.protocol()), decoder.promisedLength());
    }

    private final class ReplyHandler extends SimpleChannelInboundHandler<HttpObject> {
        ReplyHandler() {
            super(HttpObject.class);
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
            Http1Transfer transfer = current;
            if (transfer == null) {
                return;
            }
            if (part.decoderResult().isFailure()) {
                abortNow(part.decoderResult().cause());
            } else if (part instanceof HttpResponse reply) {
                lastHeard = System.nanoTime();
                onHead(transfer, reply);
            } else if (transfer.hasHead()) {
                transfer.onData(((HttpContent) part).content());
                if (part instanceof LastHttpContent) {
                    transfer.onEnd();
                }
            }
        }

        @Override
        public void channelReadComplete(ChannelHandlerContext context) {
            if (current != null) {
                lastHeard = System.nanoTime();
                current.publish();
            } else if (!decoder.isReusable()) {
                abortNow(null);
            }
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            loseTransfers(null);
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
            abortNow(failure);
        }
    }

    private final class Http1Transfer extends Transfer {
        Http1Transfer(NettyExchange exchange) {
            super(Http1Link.this, exchange);
        }

        @Override
        ChannelFuture writeWhole(byte @Nullable [] body) {
            expectReply();
            return channel.writeAndFlush(requests.whole(request, body));
        }

        @Override
        ChannelFuture writeHead() {
            expectReply();
            return channel.writeAndFlush(requests.head(request));
        }

        @Override
        ChannelFuture writeBody(ByteBuf bytes, boolean isLast) {
            return channel.writeAndFlush(isLast ? new DefaultLastHttpContent(bytes) : new DefaultHttpContent(bytes));
        }

        @Override
        void holdBack(boolean isHeld) {
            channel.config().setAutoRead(!isHeld);
        }

        @Override
        void leave(boolean isWhole) {
            current = null;
            if (!isWhole || !decoder.isReusable() || Http1Requests.asksToClose(request)) {
                owner().retire();
            }
            if (!isWhole) {
                Sockets.abort(channel);
            }
            owner().release();
        }

        private void expectReply() {
            decoder.expectReply(!request.method().equals("HEAD"));
        }
    }
}
