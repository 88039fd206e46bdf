package dev.kyjvm.plugin.redis;

import dev.kyjvm.internal.android.BeyondAndroid26;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.cluster.RedisClusterClient;
import io.lettuce.core.codec.ByteArrayCodec;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Opens connections through a Lettuce client. A class of its own, so that Lettuce loads only once it is known to be
 * there.
 */
@BeyondAndroid26
final class Connector {
    private static final int MOST_UNANSWERED = 10_000;

    private final Supplier<RedisConnection> open;
    private final @Nullable RedisClient ownClient;

    private Connector(Supplier<RedisConnection> open, @Nullable RedisClient ownClient) {
        this.open = open;
        this.ownClient = ownClient;
    }

    static Connector ofUri(String uri) {
        RedisURI parsed;
        try {
            parsed = RedisURI.create(uri);
        } catch (IllegalArgumentException malformed) {
            // Its message quotes the URI, password included.
            throw new IllegalArgumentException("A Redis URI looks like redis://:password@host:6379/0");
        }
        RedisClient client = RedisClient.create(parsed);
        // Lettuce would queue commands while it reconnects, and send them again afterwards.
        client.setOptions(ClientOptions.builder()
                .autoReconnect(false)
                .requestQueueSize(MOST_UNANSWERED)
                .build());
        return new Connector(() -> connect(client), client);
    }

    static Connector ofClient(RedisClient client) {
        return new Connector(() -> connect(client), null);
    }

    static Connector ofCluster(RedisClusterClient client) {
        return new Connector(() -> connect(client), null);
    }

    /** Blocks, since Lettuce's asynchronous connect needs a URI, and a user's client does not reveal its own. */
    RedisConnection open() {
        return open.get();
    }

    /** Shuts down the client if we made it. Of a user's client, it closes only our connection. */
    void close(@Nullable RedisConnection last) {
        if (ownClient != null) {
            ownClient.shutdown();
        } else if (last != null) {
            last.close().join();
        }
    }

    private static RedisConnection connect(RedisClient client) {
        var connection = client.connect(ByteArrayCodec.INSTANCE);
        return new RedisConnection(connection, connection.async());
    }

    private static RedisConnection connect(RedisClusterClient client) {
        // Unless its options say so, the client never learns that a replica has taken a failed node's place.
        client.refreshPartitions();
        var connection = client.connect(ByteArrayCodec.INSTANCE);
        return new RedisConnection(connection, connection.async());
    }
}
