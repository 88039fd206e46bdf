package dev.kyjvm.internal.transport;

import dev.kyjvm.http.NetworkPhase;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** Says in an error's message how far a request had come. */
public final class Whereabouts {
    private Whereabouts() {}

    /** Such as {@code " (while connecting to 192.0.2.1:443)"}. Empty where nothing is known. */
    public static String of(@Nullable NetworkPhase phase, @Nullable SocketAddress address) {
        if (phase == null) {
            return address == null ? "" : " (connected to " + textOf(address) + ")";
        }
        String where = switch (phase) {
            case QUEUE -> "while waiting in the queue";
            case DNS -> "during the DNS look-up";
            case CONNECT -> "while connecting" + naming(" to ", address);
            case TLS -> "during the TLS handshake" + naming(" with ", address);
            case FIRST_BYTE -> "while waiting for the first byte" + naming(" from ", address);
            case BODY -> "while reading the body" + naming(" from ", address);
        };
        return " (" + where + ")";
    }

    /** The numeric address and the port, or the path of a Unix socket. */
    public static String textOf(SocketAddress address) {
        if (!(address instanceof InetSocketAddress socket) || socket.isUnresolved()) {
            return address.toString();
        }
        String host = socket.getAddress().getHostAddress();
        return (socket.getAddress() instanceof Inet6Address ? "[" + host + "]" : host) + ":" + socket.getPort();
    }

    private static String naming(String preposition, @Nullable SocketAddress address) {
        return address == null ? "" : preposition + textOf(address);
    }
}
