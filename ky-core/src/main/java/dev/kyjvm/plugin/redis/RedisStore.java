package dev.kyjvm.plugin.redis;

import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.linkage.Linkage;
import dev.kyjvm.internal.linkage.OptionalClasses;
import dev.kyjvm.plugin.cache.CacheStore;
import dev.kyjvm.plugin.resilience.RateLimitStore;
import io.lettuce.core.RedisClient;
import io.lettuce.core.cluster.RedisClusterClient;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletionStage;

/**
 * A cache store and a rate limit store in Redis, version 5 or later. It needs {@code io.lettuce:lettuce-core}. One
 * store serves any number of clients and threads.
 *
 * <p>It connects in the background. When Redis fails, takes over a second or has become a replica, the store logs one
 * warning to {@code dev.kyjvm}, and its methods fail at once until it has reconnected.
 *
 * <pre>{@code
 * RedisStore redis = RedisStore.connect("redis://cache.internal");
 * Cache cache = Cache.create(c -> c.store(redis));
 * }</pre>
 */
@BeyondAndroid26
public final class RedisStore implements CacheStore, RateLimitStore, AutoCloseable {
    private static final String DEFAULT_PREFIX = "ky";
    private static final String FORMAT = ":v1:";
    /** Only the reservation of a machine that has died or lost its connection stays this long. */
    private static final Duration RESERVATION_LIFE = Duration.ofHours(1);

    private final String prefix;
    private final RedisLink redis;

    private RedisStore(Connector connector, String keyPrefix) {
        this.prefix = keyPrefix + FORMAT;
        this.redis = RedisLink.open(connector, keyPrefix, index("probe"));
    }

    /** Like {@link #connect(String, String)}, with the key prefix {@code ky}. */
    public static RedisStore connect(String uri) {
        return connect(uri, DEFAULT_PREFIX);
    }

    /**
     * Connects through a Lettuce client of its own, to a URI such as {@code redis://:password@host:6379/0}. It does not
     * fail if Redis is down. Stores with the same key prefix share their entries and rate limits.
     *
     * @throws IllegalArgumentException if the URI is malformed
     */
    public static RedisStore connect(String uri, String keyPrefix) {
        OptionalClasses.require("io.lettuce.core.RedisClient", "RedisStore", "io.lettuce:lettuce-core");
        return Linkage.explaining(() -> new RedisStore(Connector.ofUri(uri), keyPrefix));
    }

    /**
     * Connects through your client, with its TLS, credentials and Sentinel. The client must have been created with a
     * URI. The store opens a connection of its own, and neither changes the client's options nor shuts it down.
     */
    public static RedisStore of(RedisClient client) {
        return of(client, DEFAULT_PREFIX);
    }

    /** Like {@link #of(RedisClient)}, with this key prefix in place of {@code ky}. */
    public static RedisStore of(RedisClient client, String keyPrefix) {
        Objects.requireNonNull(client, "client");
        return Linkage.explaining(() -> new RedisStore(Connector.ofClient(client), keyPrefix));
    }

    /** As {@link #of(RedisClient)}, for a cluster. Each time the store connects, it refreshes the client's topology. */
    public static RedisStore of(RedisClusterClient client) {
        return of(client, DEFAULT_PREFIX);
    }

    /** Like {@link #of(RedisClusterClient)}, with this key prefix in place of {@code ky}. */
    public static RedisStore of(RedisClusterClient client, String keyPrefix) {
        Objects.requireNonNull(client, "client");
        return Linkage.explaining(() -> new RedisStore(Connector.ofCluster(client), keyPrefix));
    }

    @Override
    public CompletionStage<Optional<byte[]>> get(String resource, String variant) {
        return redis.run(new Command(Script.GET, List.of(index(resource), key("cache", resource, variant))))
                .thenApply(entry -> Optional.ofNullable((byte[]) entry));
    }

    @Override
    public CompletionStage<?> put(String resource, String variant, byte[] entry, Duration retention) {
        List<String> keys = List.of(index(resource), key("cache", resource, variant));
        return redis.run(new Command(Script.PUT, keys, entry, millis(retention)));
    }

    @Override
    public CompletionStage<Reservation> reserve(String resource, String variant) {
        String entryKey = key("cache", resource, variant);
        List<String> keys = List.of(index(resource), entryKey, entryKey + ":reserved");
        UUID id = UUID.randomUUID();
        Reservation reservation = new Reservation() {
            @Override
            public CompletionStage<?> put(byte[] entry, Duration retention) {
                return redis.run(new Command(Script.PUT_RESERVED, keys, entry, millis(retention), id));
            }

            @Override
            public void release() {
                var unused = redis.run(new Command(Script.RELEASE, keys, id));
            }
        };
        return redis.run(new Command(Script.RESERVE, keys, id, millis(RESERVATION_LIFE)))
                .thenApply(reserved -> reservation);
    }

    /** During an outage this fails, but the store repeats the invalidation before it serves entries again. */
    @Override
    public CompletionStage<?> invalidate(String resource) {
        return redis.runEventually(new Command(Script.INVALIDATE, List.of(index(resource))));
    }

    @Override
    public CompletionStage<Duration> take(String key, int capacity, double perSecond) {
        List<String> keys = List.of(key("rate", key, "bucket"), key("rate", key, "pause"));
        return redis.run(new Command(Script.TAKE, keys, capacity, perSecond))
                .thenApply(wait -> Duration.ofMillis((Long) wait));
    }

    @Override
    public CompletionStage<?> pause(String key, Duration time) {
        return redis.run(new Command(Script.PAUSE, List.of(key("rate", key, "pause")), millis(time)));
    }

    /** Closes the store's connection. A Lettuce client that you supplied keeps running, and the keys stay in Redis. */
    @Override
    public void close() {
        redis.close();
    }

    private String index(String resource) {
        return key("cache", resource, "index");
    }

    private String key(String kind, String name, String part) {
        return prefix + kind + ":{" + name + "}:" + part;
    }

    private static long millis(Duration time) {
        return Math.max(1, time.toMillis());
    }
}
