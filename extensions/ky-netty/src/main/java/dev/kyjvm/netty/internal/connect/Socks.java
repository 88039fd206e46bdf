package dev.kyjvm.netty.internal.connect;

import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.netty.internal.http.BrokenExchange;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.handler.proxy.ProxyConnectException;
import io.netty.handler.proxy.Socks5ProxyHandler;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** Sets up Netty's SOCKS5 handler, which turns a connect to the server into one to the proxy. */
final class Socks {
    private Socks() {}

    static ChannelHandler handler(SocketAddress proxy, @Nullable PasswordAuthentication login) {
        Socks5ProxyHandler handler = login == null
                ? new Socks5ProxyHandler(proxy)
                : new Socks5ProxyHandler(proxy, login.getUserName(), new String(login.getPassword()));
        handler.setConnectTimeoutMillis(0);
        return handler;
    }

    /** A name stays unresolved, for the proxy to look up. */
    static InetSocketAddress addressOf(Destination destination) {
        InetAddress literal = NetUtil.createInetAddressFromIpAddressString(destination.bareHost());
        return literal == null
                ? InetSocketAddress.createUnresolved(destination.host(), destination.port())
                : new InetSocketAddress(literal, destination.port());
    }

    /** The handler is gone by the time that this succeeds. */
    static Future<?> handshakeOf(Channel channel) {
        Socks5ProxyHandler handler = channel.pipeline().get(Socks5ProxyHandler.class);
        return handler.connectFuture().addListener(done -> {
            if (done.isSuccess()) {
                channel.pipeline().remove(handler);
            }
        });
    }

    /** Netty's message lists both addresses and then gives the reason, by the name of a field of the protocol. */
    static IOException refusal(ProxyServer proxy, ProxyConnectException failure) {
        String message = String.valueOf(failure.getMessage());
        String reason = message.substring(message.indexOf(", ", message.indexOf(" => ")) + 1)
                .strip();
        String told;
        if (reason.startsWith("unexpected authMethod")) {
            told = "wants a login, or is no SOCKS5 proxy; java.net.Authenticator supplies the login";
        } else if (reason.startsWith("authStatus")) {
            told = "refused the login that java.net.Authenticator gave";
        } else {
            told = "did not connect to the server (" + reason + ")";
        }
        return new BrokenExchange("the proxy " + proxy + " " + told, failure);
    }
}
