package dev.kyjvm.netty.internal.connect;

import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.engine.Tls;
import dev.kyjvm.netty.internal.threads.EventLoops;
import dev.kyjvm.netty.internal.threads.Threads;
import java.net.Authenticator;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * What a new connection needs, and can be had only by blocking.
 *
 * @param addresses those of the server, or of its proxy, in the order in which to try them
 */
public record Route(
        EventLoops loops,
        List<SocketAddress> addresses,
        @Nullable SSLContext tls,
        @Nullable PasswordAuthentication socksLogin) {

    /** Reading the trust store and loading Netty each take a while at first, so they run side by side. */
    public static CompletableFuture<Route> find(
            Destination destination, ConnectSettings settings, Supplier<EventLoops> loops) {
        Tls tls = destination.tls();
        CompletableFuture<@Nullable SSLContext> context = new CompletableFuture<>();
        if (tls == null) {
            context.complete(null);
        } else {
            var unused = context.completeAsync(tls::sslContext, Threads.BLOCKING);
        }
        return CompletableFuture.supplyAsync(
                () -> {
                    EventLoops running = loops.get();
                    Path socket = settings.unixSocket();
                    List<SocketAddress> addresses = socket == null
                            ? lookUp(firstHop(destination))
                            : List.of(running.transport().unixAddress(socket));
                    return new Route(running, addresses, context.join(), socksLogin(destination));
                },
                Threads.BLOCKING);
    }

    /** RFC 8305, 4: the families take turns, and the resolver's order holds within each. */
    static List<InetAddress> interleaved(InetAddress[] addresses) {
        Deque<InetAddress> preferred = new ArrayDeque<>();
        Deque<InetAddress> others = new ArrayDeque<>();
        for (InetAddress address : addresses) {
            (address.getClass() == addresses[0].getClass() ? preferred : others).add(address);
        }
        List<InetAddress> ordered = new ArrayList<>();
        while (ordered.size() < addresses.length) {
            if (!preferred.isEmpty()) {
                ordered.add(preferred.remove());
            }
            if (!others.isEmpty()) {
                ordered.add(others.remove());
            }
        }
        return ordered;
    }

    private static InetSocketAddress firstHop(Destination destination) {
        ProxyServer proxy = destination.proxy();
        return proxy == null
                ? InetSocketAddress.createUnresolved(destination.bareHost(), destination.port())
                : (InetSocketAddress) proxy.toProxy().address();
    }

    private static List<SocketAddress> lookUp(InetSocketAddress name) {
        try {
            List<SocketAddress> addresses = new ArrayList<>();
            for (InetAddress address : interleaved(InetAddress.getAllByName(name.getHostString()))) {
                addresses.add(new InetSocketAddress(address, name.getPort()));
            }
            return addresses;
        } catch (UnknownHostException unknown) {
            throw new CompletionException(unknown);
        }
    }

    /** The same question as the JDK's own sockets ask. */
    private static @Nullable PasswordAuthentication socksLogin(Destination destination) {
        ProxyServer proxy = destination.proxy();
        if (proxy == null || !proxy.isSocks()) {
            return null;
        }
        InetSocketAddress name = firstHop(destination);
        return Authenticator.requestPasswordAuthentication(
                name.getHostString(), null, name.getPort(), "SOCKS5", "SOCKS authentication", null);
    }
}
