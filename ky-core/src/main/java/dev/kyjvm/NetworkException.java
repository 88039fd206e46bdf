package dev.kyjvm;

import dev.kyjvm.http.NetworkPhase;
import dev.kyjvm.internal.transport.Whereabouts;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** No whole response arrived: the connection, TLS, the framing, the compression or a redirect failed. */
public final class NetworkException extends KyException {
    private static final long serialVersionUID = 1L;

    private final @Nullable NetworkPhase phase;
    private final @Nullable SocketAddress address;

    /** Makes this error for a call. The library does so itself; a test or a stage of your own may too. */
    public NetworkException(String what, CallState call, @Nullable Throwable cause) {
        this(what, call, cause, null, null);
    }

    /** Makes this error with its {@link #phase()} and {@link #peerAddress()}, which its message then names. */
    public NetworkException(
            String what,
            CallState call,
            @Nullable Throwable cause,
            @Nullable NetworkPhase phase,
            @Nullable SocketAddress address) {
        super(what + Whereabouts.of(phase, address), call, cause);
        this.phase = phase;
        this.address = address;
    }

    /** How far the request had come. It is absent if no request was under way, or if the engine does not tell. */
    public Optional<NetworkPhase> phase() {
        return Optional.ofNullable(phase);
    }

    /** The address that was connected to, or was being tried. It is the proxy's if there is one. */
    public Optional<InetSocketAddress> peerAddress() {
        return address instanceof InetSocketAddress socket ? Optional.of(socket) : Optional.empty();
    }
}
