package dev.kyjvm.netty.internal.connect;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What an engine's connections speak, and the Unix socket that they all go to, if there is one.
 *
 * @param allowsForwarding whether an HTTP proxy may be sent plain requests, and not only asked for a tunnel
 */
public record ConnectSettings(
        boolean allowsHttp1,
        boolean allowsHttp2,
        boolean allowsForwarding,
        @Nullable Path unixSocket) {
    /** RFC 6455, 4.1 has a WebSocket tunnel through a proxy, also without TLS. */
    public static ConnectSettings forUpgrade(@Nullable Path unixSocket) {
        return new ConnectSettings(true, false, false, unixSocket);
    }
}
