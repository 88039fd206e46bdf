package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.engine.ExchangeTrace;
import dev.kyjvm.internal.format.url.Hosts;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import okhttp3.Call;
import okhttp3.Connection;
import okhttp3.EventListener;
import okhttp3.HttpUrl;
import okhttp3.Protocol;
import org.jspecify.annotations.Nullable;

/**
 * Tells a trace how one call gets its connection. OkHttp 5 races addresses on threads of its own, and does not name the
 * winner until the handshake is over. So the winner is the address that is left when the others have been cancelled.
 */
class ConnectListener extends EventListener {
    private final ExchangeTrace trace;
    private final List<InetSocketAddress> running = new ArrayList<>(0);
    private final List<Failure> failures = new ArrayList<>(0);
    private @Nullable Thread handshaker;
    private boolean hasOpened;

    /** From here on, what the losers of a race still report is no news. */
    private boolean hasConnection;

    private static final class Failure {
        final IOException cause;
        final @Nullable SocketAddress address;
        final boolean isInHandshake;

        Failure(IOException cause, @Nullable SocketAddress address, boolean isInHandshake) {
            this.cause = cause;
            this.address = address;
            this.isInHandshake = isInHandshake;
        }
    }

    ConnectListener(ExchangeTrace trace) {
        this.trace = trace;
    }

    /** Each search for a new connection begins with this. */
    @Override
    public synchronized void proxySelectStart(Call call, HttpUrl url) {
        hasConnection = false;
        running.clear();
    }

    @Override
    public void dnsStart(Call call, String host) {
        trace.lookingUp();
    }

    @Override
    public synchronized void connectStart(Call call, InetSocketAddress address, Proxy proxy) {
        stopIfCancelled(call);
        if (hasConnection) {
            return;
        }
        running.add(address);
        if (handshaker == null) {
            trace.connecting(peerOf(address, proxy));
        }
    }

    @Override
    public synchronized void secureConnectStart(Call call) {
        stopIfCancelled(call);
        handshaker = Thread.currentThread();
        if (running.size() > 1) {
            trace.connecting(null);
        }
        trace.shakingHands();
    }

    /** Without a protocol, a proxy has asked for another connection. */
    @Override
    public synchronized void connectEnd(
            Call call, InetSocketAddress address, Proxy proxy, @Nullable Protocol protocol) {
        running.remove(address);
        handshaker = null;
        hasOpened = protocol != null;
        hasConnection = hasOpened;
    }

    @Override
    public synchronized void connectFailed(
            Call call, InetSocketAddress address, Proxy proxy, @Nullable Protocol protocol, IOException cause) {
        running.remove(address);
        boolean isInHandshake = Thread.currentThread().equals(handshaker);
        failures.add(new Failure(cause, peerOf(address, proxy), isInHandshake));
        if (isInHandshake) {
            handshaker = null;
        } else if (!hasConnection && !call.isCanceled() && running.size() == 1) {
            report(peerOf(running.get(0), proxy), handshaker != null);
        }
    }

    /** False if nothing may be written. */
    final synchronized boolean sendingOn(Connection connection) {
        boolean isReused = !hasOpened;
        hasOpened = false;
        hasConnection = true;
        failures.clear();
        Proxy proxy = connection.route().proxy();
        return trace.sending(
                proxy.type() == Proxy.Type.SOCKS
                        ? addressOfSocks(proxy)
                        : connection.socket().getRemoteSocketAddress(),
                isReused);
    }

    /** OkHttp does not always throw the failure of the address that it tried last. */
    final synchronized void reportPlaceOf(Throwable thrown) {
        for (Failure failure : failures) {
            if (failure.cause.equals(thrown)) {
                report(failure.address, failure.isInHandshake);
            }
        }
    }

    private void report(@Nullable SocketAddress address, boolean isInHandshake) {
        trace.connecting(address);
        if (isInHandshake) {
            trace.shakingHands();
        }
    }

    /** With SOCKS, OkHttp and the socket give the server's address, although the other end is the proxy. */
    private static @Nullable SocketAddress peerOf(InetSocketAddress address, Proxy proxy) {
        return proxy.type() == Proxy.Type.SOCKS ? addressOfSocks(proxy) : address;
    }

    /** Null for a name, which the JDK's socket looks up out of sight. */
    private static @Nullable SocketAddress addressOfSocks(Proxy proxy) {
        InetSocketAddress address = (InetSocketAddress) proxy.address();
        if (!address.isUnresolved()) {
            return address;
        }
        byte[] literal = Hosts.address(Hosts.bracketed(address.getHostString()));
        try {
            return literal == null ? null : new InetSocketAddress(InetAddress.getByAddress(literal), address.getPort());
        } catch (UnknownHostException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    /** OkHttp loses a cancellation that comes just before connecting or the handshake, which may then never end. */
    private static void stopIfCancelled(Call call) {
        if (call.isCanceled()) {
            ConnectListener.<RuntimeException>throwUndeclared(new IOException("the exchange was closed"));
        }
    }

    /** OkHttp closes the socket for an IOException, which its listeners cannot declare. */
    @SuppressWarnings("unchecked")
    private static <E extends Exception> void throwUndeclared(Exception failure) throws E {
        throw (E) failure;
    }
}
