package dev.kyjvm.plugin.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.net.OptionalClasses;
import dev.kyjvm.internal.threads.Workers;
import dev.kyjvm.plugin.cache.CacheStore;
import dev.kyjvm.plugin.resilience.RateLimitStore;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.api.async.RedisAsyncCommands;
import io.lettuce.core.codec.ByteArrayCodec;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;

/**
 * A cache store and a rate limit store on one Redis server, version 5 or later. It connects in the background, and fails
 * at once while Redis is down. It needs {@code io.lettuce:lettuce-core}.
 */
@BeyondAndroid26
public final class RedisStore implements CacheStore, RateLimitStore, AutoCloseable {
    private static final String FORMAT = ":v1:";
    private static final long RECONNECT_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final int MOST_UNANSWERED = 10_000;
    private static final String NOW = "local t = redis.call('TIME') local now = t[1] * 1000 + math.floor(t[2] / 1000) ";

    // The index of a resource lists its entries by their expiry, so it can shed those that are gone.
    private static final String PUT = NOW + """
            redis.call('SET', KEYS[2], ARGV[1], 'PX', ARGV[2])
            redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', now)
            redis.call('ZADD', KEYS[1], now + ARGV[2], KEYS[2])
            if redis.call('PTTL', KEYS[1]) < tonumber(ARGV[2]) then redis.call('PEXPIRE', KEYS[1], ARGV[2]) end
            return 0""";
    private static final String INVALIDATE = """
            for _, key in ipairs(redis.call('ZRANGE', KEYS[1], 0, -1)) do redis.call('DEL', key) end
            return redis.call('DEL', KEYS[1])""";
    private static final String TAKE = NOW + """
            local pause = redis.call('PTTL', KEYS[2])
            if pause > 0 then return pause end
            local capacity, rate = tonumber(ARGV[1]), ARGV[2] / 1000
            local held = redis.call('HMGET', KEYS[1], 'tokens', 'at')
            local tokens = math.min(capacity, (held[1] or capacity) + math.max(0, now - (held[2] or now)) * rate)
            if tokens < 1 then return math.ceil((1 - tokens) / rate) end
            redis.call('HSET', KEYS[1], 'tokens', tokens - 1, 'at', now)
            redis.call('PEXPIRE', KEYS[1], math.ceil(capacity / rate))
            return 0""";
    private static final String PAUSE = """
            if redis.call('PTTL', KEYS[1]) < tonumber(ARGV[1]) then redis.call('SET', KEYS[1], 1, 'PX', ARGV[1]) end
            return 0""";

    private final RedisClient client;
    private final RedisURI uri;
    private final String prefix;
    private CompletableFuture<StatefulRedisConnection<byte[], byte[]>> connection;
    private long connectedAt = System.nanoTime();
    private boolean closed;

    private RedisStore(String uri, String prefix) {
        try {
            this.uri = RedisURI.create(uri);
        } catch (IllegalArgumentException malformed) {
            // Its message quotes the URI, password included.
            throw new IllegalArgumentException("A Redis URI looks like redis://:password@host:6379/0");
        }
        this.prefix = prefix + FORMAT;
        client = RedisClient.create();
        // Lettuce would queue commands while it reconnects, and send them again afterwards.
        client.setOptions(ClientOptions.builder()
                .autoReconnect(false)
                .requestQueueSize(MOST_UNANSWERED)
                .build());
        connection = newConnection();
    }

    /** Its keys start with {@code ky}. */
    public static RedisStore connect(String uri) {
        return connect(uri, "ky");
    }

    public static RedisStore connect(String uri, String keyPrefix) {
        OptionalClasses.require("io.lettuce.core.RedisClient", "RedisStore", "io.lettuce:lettuce-core");
        return new RedisStore(uri, keyPrefix);
    }

    @Override
    public CompletionStage<Optional<byte[]>> get(String resource, String variant) {
        return commands()
                .thenCompose(redis -> redis.get(key("cache", resource, variant)))
                .thenApply(Optional::ofNullable);
    }

    @Override
    public CompletionStage<?> put(String resource, String variant, byte[] entry, Duration retention) {
        return run(
                PUT,
                new byte[][] {key("cache", resource, "index"), key("cache", resource, variant)},
                entry,
                millis(retention));
    }

    @Override
    public CompletionStage<?> invalidate(String resource) {
        return run(INVALIDATE, new byte[][] {key("cache", resource, "index")});
    }

    @Override
    public CompletionStage<Duration> take(String key, int capacity, double perSecond) {
        return run(
                        TAKE,
                        new byte[][] {key("rate", key, "bucket"), key("rate", key, "pause")},
                        text(capacity),
                        text(perSecond))
                .thenApply(Duration::ofMillis);
    }

    @Override
    public CompletionStage<?> pause(String key, Duration time) {
        return run(PAUSE, new byte[][] {key("rate", key, "pause")}, millis(time));
    }

    @Override
    public void close() {
        synchronized (this) {
            closed = true;
        }
        client.shutdown();
    }

    private CompletionStage<Long> run(String script, byte[][] keys, byte[]... arguments) {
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

    private byte[] key(String kind, String name, String part) {
        return text(prefix + kind + ":{" + name + "}:" + part);
    }

    private static byte[] millis(Duration time) {
        return text(Math.max(1, time.toMillis()));
    }

    private static byte[] text(Object value) {
        return value.toString().getBytes(UTF_8);
    }
}
