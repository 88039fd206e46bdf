package dev.kyjvm.plugin.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.linkage.Linkage;
import dev.kyjvm.internal.linkage.OptionalClasses;
import dev.kyjvm.plugin.cache.CacheStore;
import dev.kyjvm.plugin.resilience.RateLimitStore;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/**
 * A cache store and a rate limit store on one Redis server, version 5 or later. It connects in the background, and fails
 * at once while Redis is down. It needs {@code io.lettuce:lettuce-core}.
 */
@BeyondAndroid26
public final class RedisStore implements CacheStore, RateLimitStore, AutoCloseable {
    private static final String FORMAT = ":v1:";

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

    private final RedisLink redis;
    private final String prefix;

    private RedisStore(String uri, String prefix) {
        this.redis = new RedisLink(uri);
        this.prefix = prefix + FORMAT;
    }

    /** Its keys start with {@code ky}. */
    public static RedisStore connect(String uri) {
        return connect(uri, "ky");
    }

    public static RedisStore connect(String uri, String keyPrefix) {
        OptionalClasses.require("io.lettuce.core.RedisClient", "RedisStore", "io.lettuce:lettuce-core");
        return Linkage.explaining(() -> new RedisStore(uri, keyPrefix));
    }

    @Override
    public CompletionStage<Optional<byte[]>> get(String resource, String variant) {
        return redis.get(key("cache", resource, variant)).thenApply(Optional::ofNullable);
    }

    @Override
    public CompletionStage<?> put(String resource, String variant, byte[] entry, Duration retention) {
        return redis.run(
                PUT,
                new byte[][] {key("cache", resource, "index"), key("cache", resource, variant)},
                entry,
                millis(retention));
    }

    @Override
    public CompletionStage<?> invalidate(String resource) {
        return redis.run(INVALIDATE, new byte[][] {key("cache", resource, "index")});
    }

    @Override
    public CompletionStage<Duration> take(String key, int capacity, double perSecond) {
        return redis.run(
                        TAKE,
                        new byte[][] {key("rate", key, "bucket"), key("rate", key, "pause")},
                        text(capacity),
                        text(perSecond))
                .thenApply(Duration::ofMillis);
    }

    @Override
    public CompletionStage<?> pause(String key, Duration time) {
        return redis.run(PAUSE, new byte[][] {key("rate", key, "pause")}, millis(time));
    }

    @Override
    public void close() {
        redis.close();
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
