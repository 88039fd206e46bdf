package dev.kyjvm.netty.internal.connect;

import dev.kyjvm.netty.internal.threads.EventLoops;
import java.net.PasswordAuthentication;
import java.net.SocketAddress;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * What a new connection needs, and can be had only by blocking.
 *
 * @param addresses those of the server, or of its proxy, in the order in which to try them
 */
record Route(
        EventLoops loops,
        List<SocketAddress> addresses,
        @Nullable SSLContext tls,
        @Nullable PasswordAuthentication socksLogin) {}
