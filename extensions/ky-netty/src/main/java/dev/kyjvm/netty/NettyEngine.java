package dev.kyjvm.netty;

import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.WebSocketExchange;
import dev.kyjvm.netty.internal.connect.ConnectSettings;
import dev.kyjvm.netty.internal.pool.Pool;
import dev.kyjvm.netty.internal.pool.PoolLimits;
import dev.kyjvm.netty.internal.websocket.WebSockets;
import dev.kyjvm.spi.CacheIdentity;
import io.netty.channel.EventLoopGroup;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An engine on Netty, with HTTP/2, pooled connections and every kind of proxy. It holds no thread for a request in
 * flight. Where ky-netty is on the class path, a client that sets no engine gets one of these.
 *
 * <p>Make one yourself to change its settings. It is thread-safe, so share it, and close it when the program ends:
 *
 * <pre>{@code
 * Engine engine = NettyEngine.create(netty -> netty.maxConnectionsPerHost(50));
 * Ky api = Ky.create(o -> o.engine(engine));
 * }</pre>
 */
public final class NettyEngine implements Engine {
    private final Pool pool;
    private final WebSockets webSockets;
    private final CacheIdentity identity;

    /** When the engine speaks HTTP/2. */
    public enum Http2 {
        /** Over https where the server offers it, and never over http. This is the default. */
        NEGOTIATED,
        /** Always, also over http and Unix sockets. A call to a server that has no HTTP/2 fails. */
        PRIOR_KNOWLEDGE,
        /** Never. */
        OFF
    }

    private NettyEngine(Builder settings) {
        pool = new Pool(
                new PoolLimits(
                        settings.maxConnectionsPerHost,
                        settings.maxIdleConnections,
                        settings.keepAlive,
                        settings.maxConnectionAge),
                new ConnectSettings(
                        settings.http2 != Http2.PRIOR_KNOWLEDGE,
                        settings.http2 != Http2.OFF,
                        true,
                        settings.unixSocket),
                settings.eventLoops);
        webSockets = new WebSockets(settings.unixSocket, settings.eventLoops);
        // One URL names different servers behind different sockets.
        identity = settings.unixSocket == null
                ? CacheIdentity.NEUTRAL
                : CacheIdentity.of("unix:" + settings.unixSocket.toAbsolutePath());
    }

    /** An engine with the default settings. It starts no thread before its first request. */
    public static NettyEngine create() {
        return new NettyEngine(new Builder());
    }

    /** An engine with these settings. */
    public static NettyEngine create(Consumer<Builder> settings) {
        Builder builder = new Builder();
        settings.accept(builder);
        return new NettyEngine(builder);
    }

    /**
     * Starts to send the request, on a connection from the pool or on a new one.
     *
     * @throws IllegalStateException if this engine is closed
     */
    @Override
    public Exchange open(EngineRequest request) {
        return pool.open(request);
    }

    /**
     * Starts the handshake on a new connection in HTTP/1.1, which the limits of the pool do not count.
     *
     * @throws IllegalStateException if this engine is closed
     */
    @Override
    public WebSocketExchange openWebSocket(EngineRequest request) {
        return webSockets.open(request);
    }

    /** True. An engine on a Unix socket refuses a request that has {@code dns} or {@code addresses}. */
    @Override
    public boolean honoursDns() {
        return true;
    }

    @Override
    public CacheIdentity cacheIdentity() {
        return identity;
    }

    /** Aborts the exchanges in flight, and closes all connections. Event loops that you gave it go on running. */
    @Override
    public void close() {
        pool.close();
        webSockets.close();
    }

    /** The settings of an engine. A setter throws an {@link IllegalArgumentException} for a value out of range. */
    public static final class Builder {
        private int maxConnectionsPerHost = Integer.MAX_VALUE;
        private int maxIdleConnections = 512;
        private Duration keepAlive = Duration.ofMinutes(1);
        private Duration maxConnectionAge = Duration.ofMinutes(10);
        private Http2 http2 = Http2.NEGOTIATED;
        private @Nullable Path unixSocket;
        private @Nullable EventLoopGroup eventLoops;

        private Builder() {}

        /**
         * Limits the connections to one origin. Further calls wait for a free one in order of arrival, and that wait
         * counts for their {@code timeout}. There is no limit by default.
         */
        public Builder maxConnectionsPerHost(int connections) {
            maxConnectionsPerHost = atLeast(1, connections, "maxConnectionsPerHost");
            return this;
        }

        /**
         * Limits the unused connections to all hosts together; 512 by default. Those beyond it are closed once they
         * have been unused for a second, the longest unused first.
         */
        public Builder maxIdleConnections(int connections) {
            maxIdleConnections = atLeast(0, connections, "maxIdleConnections");
            return this;
        }

        /**
         * How long an unused connection is kept; one minute by default. A server's Keep-Alive header can shorten it.
         */
        public Builder keepAlive(Duration time) {
            keepAlive = positive(time, "keepAlive");
            return this;
        }

        /**
         * The age at which a connection takes no more calls, so that a change in DNS is noticed; ten minutes by default.
         * Calls that are running on it go on.
         */
        public Builder maxConnectionAge(Duration age) {
            maxConnectionAge = positive(age, "maxConnectionAge");
            return this;
        }

        /** When HTTP/2 is spoken; {@link Http2#NEGOTIATED} by default. */
        public Builder http2(Http2 use) {
            http2 = Objects.requireNonNull(use, "http2 cannot be null");
            return this;
        }

        /**
         * Sends every request to this Unix socket, past any proxy. The URL's host then only fills the Host header, and
         * is the name that an https server's certificate must have.
         */
        public Builder unixSocket(Path socket) {
            unixSocket = Objects.requireNonNull(socket, "unixSocket cannot be null");
            return this;
        }

        /**
         * Runs the connections on your NIO, epoll or kqueue event loops, which stay yours to shut down. Never make a
         * blocking call on one of them, since it would wait for its own thread.
         */
        public Builder eventLoops(EventLoopGroup group) {
            eventLoops = Objects.requireNonNull(group, "eventLoops cannot be null");
            return this;
        }

        private static int atLeast(int least, int value, String name) {
            if (value < least) {
                throw new IllegalArgumentException(name + " must be at least " + least + ", but was " + value);
            }
            return value;
        }

        private static Duration positive(Duration value, String name) {
            if (value.isNegative() || value.isZero()) {
                throw new IllegalArgumentException(name + " must be positive, but was " + value);
            }
            return value;
        }
    }
}
