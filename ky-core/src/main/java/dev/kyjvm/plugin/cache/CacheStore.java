package dev.kyjvm.plugin.cache;

import dev.kyjvm.internal.options.Checks;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/**
 * Keeps a cache's entries. A resource stands for a URL, and a variant for one method and set of credentials; both are
 * digests. The methods must not block. A store that fails, or takes over a second, counts as a miss.
 */
public interface CacheStore {
    CompletionStage<Optional<byte[]>> get(String resource, String variant);

    /** The entry is of no use after its retention, and may be dropped at any time before. */
    CompletionStage<?> put(String resource, String variant, byte[] entry, Duration retention);

    /** Drops every variant. */
    CompletionStage<?> invalidate(String resource);

    /** Drops what was used longest ago once it is past either bound. */
    static CacheStore inMemory(int maxEntries, long maxBytes) {
        Checks.atLeast("maxEntries", 1, maxEntries);
        Checks.atLeast("maxBytes", 1, maxBytes);
        return new MemoryStore(maxEntries, maxBytes);
    }
}
