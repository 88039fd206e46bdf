package dev.kyjvm.netty.internal.connect;

import dev.kyjvm.engine.ExchangeTrace;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.netty.internal.http.BrokenExchange;
import dev.kyjvm.netty.internal.http.Connection;
import dev.kyjvm.netty.internal.http.Failures;
import dev.kyjvm.netty.internal.http.Http1Link;
import dev.kyjvm.netty.internal.http.Http2Link;
import dev.kyjvm.netty.internal.http.Sockets;
import dev.kyjvm.netty.internal.threads.Threads;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.DefaultChannelPromise;
import io.netty.channel.EventLoop;
import io.netty.handler.proxy.ProxyConnectException;
import io.netty.handler.ssl.ApplicationProtocolNames;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.SocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The opening of one connection: TCP, then a proxy's tunnel, then TLS. It has no timeout, since calls have theirs. */
public final class Dial {
    private final Destination destination;
    private final ConnectSettings settings;
    private final Listener listener;
    private final DialProgress progress = new DialProgress();
    private volatile boolean isAborted;
    private volatile @Nullable EventLoop startedOn;

    // Only the event loop uses these.
    private @Nullable Future<Channel> race;
    private @Nullable Channel connected;
    private boolean hasEnded;

    /** Hears each step, and one outcome. It may hear them even after an abort. */
    public interface Listener {
        /** There is news for {@link Dial#reportTo}. */
        void progressed(Dial dial);

        /** On the connection's event loop. The connection waits for {@link Connection#start}. */
        void opened(Dial dial, Connection connection);

        void failed(Dial dial, Throwable failure);
    }

    public Dial(Destination destination, ConnectSettings settings, Listener listener) {
        this.destination = destination;
        this.settings = settings;
        this.listener = listener;
    }

    /** The listener never hears the outcome on this thread. */
    public void start(RouteSearch search) {
        var unusedStart = search.lookUpStart.thenRun(() -> {
            progress.lookingUp();
            listener.progressed(this);
        });
        var unused = search.route.thenAccept(this::moveToLoop).exceptionally(failure -> {
            Threads.BLOCKING.execute(() -> listener.failed(this, failure));
            return null;
        });
    }

    /** Tells the trace the latest step, if there has been one. */
    public void reportTo(ExchangeTrace trace) {
        progress.reportTo(trace);
    }

    /** From any thread. */
    public void abort() {
        isAborted = true;
        EventLoop loop = startedOn;
        if (loop != null) {
            Sockets.runIfAlive(loop, this::stop);
        }
    }

    private void moveToLoop(Route route) {
        EventLoop loop = route.loops().group().next();
        startedOn = loop;
        loop.execute(() -> {
            if (!isAborted) {
                step(() -> connect(loop, route));
            }
        });
    }

    private void connect(EventLoop loop, Route route) {
        Future<Channel> started =
                AddressRace.start(loop, route.addresses(), address -> attempt(loop, route, address), this::connecting);
        race = started;
        after(started, () -> {
            Channel channel = started.getNow();
            connected = channel;
            after(tunnel(channel), () -> secure(channel, route));
        });
    }

    private void connecting(SocketAddress address) {
        progress.connecting(address);
        listener.progressed(this);
    }

    private ChannelFuture attempt(EventLoop loop, Route route, SocketAddress address) {
        Channel channel = route.loops().transport().newChannel(settings.unixSocket() != null);
        Sockets.configure(channel);
        channel.pipeline().addLast(new FailureHandler());
        boolean isSocks = destination.proxy() != null && destination.proxy().isSocks();
        if (isSocks) {
            channel.pipeline().addFirst(Socks.handler(address, route.socksLogin()));
        }
        ChannelPromise result = new DefaultChannelPromise(channel, loop);
        loop.register(channel).addListener(registration -> {
            if (registration.isSuccess()) {
                var unused = channel.connect(isSocks ? Socks.addressOf(destination) : address, result);
            } else {
                result.tryFailure(registration.cause());
            }
        });
        return result;
    }

    private Future<?> tunnel(Channel channel) {
        ProxyServer proxy = destination.proxy();
        if (proxy == null || forwardingProxy() != null) {
            return channel.newSucceededFuture();
        }
        return proxy.isSocks() ? Socks.handshakeOf(channel) : ConnectTunnel.open(channel, destination, proxy);
    }

    /** The HTTP proxy that is sent the requests themselves, which it can be only in plain HTTP/1.1. */
    private @Nullable ProxyServer forwardingProxy() {
        ProxyServer proxy = destination.proxy();
        boolean isPlainHttp1 = destination.tls() == null && settings.allowsHttp1();
        return proxy != null && !proxy.isSocks() && isPlainHttp1 && settings.allowsForwarding() ? proxy : null;
    }

    private void secure(Channel channel, Route route) {
        if (route.tls() == null) {
            succeed(channel, !settings.allowsHttp1());
            return;
        }
        progress.shakingHands();
        listener.progressed(this);
        SslHandler tls = TlsHandlers.create(route.tls(), destination, settings);
        channel.pipeline().addFirst(tls);
        after(tls.handshakeFuture(), () -> {
            // A server may say its TLS farewell, and leave the socket open until it gets ours.
            tls.sslCloseFuture().addListener(farewell -> Sockets.abort(channel));
            boolean isHttp2 =
                    ApplicationProtocolNames.HTTP_2.equals(tls.engine().getApplicationProtocol());
            succeed(channel, isHttp2 || !settings.allowsHttp1());
        });
    }

    private void succeed(Channel channel, boolean isHttp2) {
        channel.pipeline().remove(FailureHandler.class);
        SocketAddress peer = Objects.requireNonNull(progress.address());
        Connection connection =
                isHttp2 ? new Http2Link(channel, peer) : new Http1Link(channel, peer, forwardingProxy());
        hasEnded = true;
        listener.opened(this, connection);
    }

    private void after(Future<?> previous, Runnable next) {
        previous.addListener(done -> {
            if (!done.isSuccess()) {
                fail(done.cause());
            } else if (!hasEnded) {
                step(next);
            }
        });
    }

    /** Netty would only log what a task or listener throws, and the call would wait for ever. */
    private void step(Runnable step) {
        try {
            step.run();
        } catch (Throwable failure) {
            fail(failure);
        }
    }

    private void fail(Throwable failure) {
        if (stop()) {
            listener.failed(this, withPlace(failure));
        }
    }

    /** The call's error names the URL, which is not where a connect to a proxy or a Unix socket has failed. */
    private Throwable withPlace(Throwable failure) {
        if (connected != null && destination.proxy() != null && failure instanceof ProxyConnectException refusal) {
            return Socks.refusal(destination.proxy(), refusal);
        }
        if (connected != null || (settings.unixSocket() == null && destination.proxy() == null)) {
            return failure;
        }
        String place = destination.proxy() == null ? "Unix socket" : "proxy";
        IOException described = Failures.describe(failure);
        return new BrokenExchange("cannot connect to the " + place + ": " + described.getMessage(), described);
    }

    /** False if the dial had ended already. */
    private boolean stop() {
        if (hasEnded) {
            return false;
        }
        hasEnded = true;
        if (race != null) {
            race.cancel(false);
        }
        if (connected != null) {
            Sockets.abort(connected);
        }
        return true;
    }

    /** Hears the failures of a channel that is not yet a connection. */
    private final class FailureHandler extends ChannelInboundHandlerAdapter {
        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
            if (context.channel().equals(connected)) {
                fail(failure);
            }
        }
    }
}
