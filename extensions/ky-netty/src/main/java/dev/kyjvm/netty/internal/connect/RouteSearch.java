package dev.kyjvm.netty.internal.connect;

import dev.kyjvm.engine.Dns;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.engine.Tls;
import dev.kyjvm.netty.internal.http.BrokenExchange;
import dev.kyjvm.netty.internal.threads.EventLoops;
import dev.kyjvm.netty.internal.threads.Threads;
import io.netty.util.NetUtil;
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

/** Finds a {@link Route}, on threads that may block. Dials that start together share one search. */
public final class RouteSearch {
    /** Completes when the look-up of a name begins, and so never for an address or a Unix socket. */
    final CompletableFuture<Boolean> lookUpStart = new CompletableFuture<>();

    final CompletableFuture<Route> route = new CompletableFuture<>();

    private final Destination destination;

    private RouteSearch(Destination destination) {
        this.destination = destination;
    }

    /** Reading the trust store and loading Netty each take a while at first, so they run side by side. */
    public static RouteSearch start(Destination destination, ConnectSettings settings, Supplier<EventLoops> loops) {
        Tls tls = destination.tls();
        CompletableFuture<@Nullable SSLContext> context = new CompletableFuture<>();
        if (tls == null) {
            context.complete(null);
        } else {
            var unused = context.completeAsync(tls::sslContext, Threads.BLOCKING);
        }
        RouteSearch search = new RouteSearch(destination);
        var unused = search.route.completeAsync(
                () -> search.find(loops.get(), context.join(), settings.unixSocket()), Threads.BLOCKING);
        return search;
    }

    public boolean isDone() {
        return route.isDone();
    }

    /** The look-up comes last, so that its timing holds nothing else. */
    private Route find(EventLoops loops, @Nullable SSLContext tls, @Nullable Path unixSocket) {
        PasswordAuthentication login = socksLogin();
        List<SocketAddress> addresses =
                unixSocket == null ? lookUp() : List.of(loops.transport().unixAddress(unixSocket));
        return new Route(loops, addresses, tls, login);
    }

    private List<SocketAddress> lookUp() {
        InetSocketAddress hop = firstHop();
        String name = hop.getHostString();
        if (!NetUtil.isValidIpV4Address(name) && !NetUtil.isValidIpV6Address(name)) {
            lookUpStart.complete(true);
        }
        List<SocketAddress> addresses = new ArrayList<>();
        for (InetAddress address : interleaved(addressesOf(name))) {
            addresses.add(new InetSocketAddress(address, hop.getPort()));
        }
        return addresses;
    }

    private List<InetAddress> addressesOf(String name) {
        Dns dns = destination.dns();
        try {
            return dns == null ? List.of(InetAddress.getAllByName(name)) : List.copyOf(dns.lookUp(destination.host()));
        } catch (UnknownHostException unknown) {
            throw new CompletionException(unknown);
        } catch (Throwable failure) {
            String what = "the resolver threw " + failure.getClass().getName();
            throw new CompletionException(new BrokenExchange(what, failure));
        }
    }

    /** RFC 8305, 4: the families take turns, and the resolver's order holds within each. */
    private static List<InetAddress> interleaved(List<InetAddress> addresses) {
        Deque<InetAddress> preferred = new ArrayDeque<>();
        Deque<InetAddress> others = new ArrayDeque<>();
        for (InetAddress address : addresses) {
            (address.getClass() == addresses.get(0).getClass() ? preferred : others).add(address);
        }
        List<InetAddress> ordered = new ArrayList<>();
        while (ordered.size() < addresses.size()) {
            if (!preferred.isEmpty()) {
                ordered.add(preferred.remove());
            }
            if (!others.isEmpty()) {
                ordered.add(others.remove());
            }
        }
        return ordered;
    }

    private InetSocketAddress firstHop() {
        ProxyServer proxy = destination.proxy();
        return proxy == null
                ? InetSocketAddress.createUnresolved(destination.bareHost(), destination.port())
                : (InetSocketAddress) proxy.toProxy().address();
    }

    /** The same question as the JDK's own sockets ask. */
    private @Nullable PasswordAuthentication socksLogin() {
        ProxyServer proxy = destination.proxy();
        if (proxy == null || !proxy.isSocks()) {
            return null;
        }
        InetSocketAddress name = firstHop();
        return Authenticator.requestPasswordAuthentication(
                name.getHostString(), null, name.getPort(), "SOCKS5", "SOCKS authentication", null);
    }
}
