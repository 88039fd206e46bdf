package dev.kyjvm.plugin.redis;

import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.threads.Workers;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.api.async.RedisAsyncCommands;
import io.lettuce.core.codec.ByteArrayCodec;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;

/** The connection to Redis. A class of its own, so that Lettuce loads only once it is known to be there. */
@BeyondAndroid26
final class RedisLink {
    private static final long RECONNECT_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final int MOST_UNANSWERED = 10_000;

    private final RedisClient client;
    private final RedisURI uri;

    private CompletableFuture<StatefulRedisConnection<byte[], byte[]>> connection;
    private long connectedAt = System.nanoTime();
    private boolean closed;

    RedisLink(String uri) {
        try {
            this.uri = RedisURI.create(uri);
        } catch (IllegalArgumentException malformed) {
            // Its message quotes the URI, password included.
            throw new IllegalArgumentException("A Redis URI looks like redis://:password@host:6379/0");
        }

        client = RedisClient.create();
        // Lettuce would queue commands while it reconnects, and send them again afterwards.
        client.setOptions(ClientOptions.builder()
                .autoReconnect(false)
                .requestQueueSize(MOST_UNANSWERED)
                .build());
        connection = newConnection();
    }

    CompletionStage<byte[]> get(byte[] key) {
        return commands().thenCompose(redis -> redis.get(key));
    }

    void close() {
        synchronized (this) {
            closed = true;
        }
        client.shutdown();
    }

    CompletionStage<Long> run(String script, byte[][] keys, byte[]... arguments) {
        return commands().thenCompose(redis -> redis.<Long>eval(script, ScriptOutputType.INTEGER, keys, arguments));
    }

    private synchronized CompletionStage<RedisAsyncCommands<byte[], byte[]>> commands() {
        boolean isDown = connection.isDone()
                && (connection.isCompletedExceptionally() || !connection.join().isOpen());
        if (isDown && !closed && System.nanoTime() - connectedAt > RECONNECT_NANOS) {
            var unused = connection.thenCompose(StatefulRedisConnection::closeAsync);
            connectedAt = System.nanoTime();
            connection = newConnection();
        }
        if (!connection.isDone() && System.nanoTime() - connectedAt > RECONNECT_NANOS) {
            return CompletableFuture.failedFuture(new IOException("Redis has not answered yet"));
        }
        return connection.thenApply(StatefulRedisConnection::async);
    }

    private CompletableFuture<StatefulRedisConnection<byte[], byte[]>> newConnection() {
        return CompletableFuture.completedFuture(uri)
                .thenComposeAsync(to -> client.connectAsync(ByteArrayCodec.INSTANCE, to), Workers.POOL);
    }
}
