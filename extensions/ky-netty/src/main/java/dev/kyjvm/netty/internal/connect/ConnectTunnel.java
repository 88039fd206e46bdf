package dev.kyjvm.netty.internal.connect;

import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.netty.internal.http.BrokenExchange;
import dev.kyjvm.netty.internal.http.ReplyDecoder;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequestEncoder;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpVersion;

/**
 * Asks an HTTP proxy for a tunnel. Netty's own handler for this waits for the body of a refusal, which may never end,
 * and reads only 8 kB of headers.
 */
final class ConnectTunnel extends SimpleChannelInboundHandler<HttpObject> {
    private final ReplyDecoder decoder = new ReplyDecoder();
    private final HttpRequestEncoder encoder = new HttpRequestEncoder();
    private final ProxyServer proxy;
    private final ChannelPromise opened;
    private boolean isAccepted;

    private ConnectTunnel(ProxyServer proxy, ChannelPromise opened) {
        this.proxy = proxy;
        this.opened = opened;
    }

    static ChannelFuture open(Channel channel, Destination destination, ProxyServer proxy) {
        String authority = destination.host() + ":" + destination.port();
        FullHttpRequest request = new DefaultFullHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.CONNECT, authority);
        request.headers().set("Host", authority);
        if (proxy.authorization() != null) {
            request.headers().set("Proxy-Authorization", proxy.authorization());
        }
        ConnectTunnel tunnel = new ConnectTunnel(proxy, channel.newPromise());
        channel.pipeline().addFirst(tunnel.encoder, tunnel.decoder, tunnel);
        tunnel.decoder.expectReply(false);
        var unused = channel.writeAndFlush(request, channel.voidPromise());
        return tunnel.opened;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
        if (part.decoderResult().isFailure()) {
            opened.tryFailure(part.decoderResult().cause());
        } else if (part instanceof HttpResponse reply) {
            int status = reply.status().code();
            isAccepted = status / 100 == 2;
            if (status >= 300) {
                opened.tryFailure(
                        new BrokenExchange("the proxy " + proxy + " refused the tunnel with status " + status));
            }
        } else if (isAccepted) {
            context.pipeline().remove(encoder).remove(decoder).remove(this);
            opened.trySuccess();
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        opened.tryFailure(new BrokenExchange("the proxy " + proxy + " closed the connection without an answer"));
    }
}
