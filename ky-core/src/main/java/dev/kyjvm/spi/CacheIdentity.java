package dev.kyjvm.spi;

import dev.kyjvm.internal.format.bytes.Digests;
import org.jspecify.annotations.Nullable;

/**
 * Says whose requests an interceptor, stage or engine sends, so that the cache and dedupe know which calls may share a
 * reply. Immutable.
 *
 * <p>Code that runs after the cache can add credentials which the cache never sees. So by default, replies are shared
 * only among calls that pass the same interceptor and engine objects, and no stored reply is found again after a
 * restart or on another machine. An identity takes the place of the object:
 *
 * <pre>{@code
 * Interceptor signing = (request, chain) -> chain.proceed(request.withHeader("X-Key-Id", "billing-2026"));
 * Options options = Options.builder()
 *         .interceptHop(signing.withCacheIdentity(CacheIdentity.of("signer billing-2026")))
 *         .build();
 * }</pre>
 */
public final class CacheIdentity {
    /** For code that adds no credentials, and has no say in what the reply is: a logger, a limiter, a plain engine. */
    public static final CacheIdentity NEUTRAL = new CacheIdentity("");

    private final String name;

    private CacheIdentity(String name) {
        this.name = name;
    }

    /**
     * For code that acts as the account with this name. Equal names share replies, so two accounts must never have the
     * same one. Stores get only a digest of it.
     *
     * @throws IllegalArgumentException if the name is empty
     */
    public static CacheIdentity of(String name) {
        if (name.isEmpty()) {
            throw new IllegalArgumentException(
                    "A cache identity needs a name. For code that adds no credentials, use CacheIdentity.NEUTRAL");
        }
        return new CacheIdentity(Digests.sha256(name));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CacheIdentity identity && name.equals(identity.name);
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    /** {@code NEUTRAL}, or the SHA-256 of the name in hexadecimal. It is the same in every process. */
    @Override
    public String toString() {
        return name.isEmpty() ? "NEUTRAL" : name;
    }
}
