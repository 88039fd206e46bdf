package dev.kyjvm.internal.feature.cache;

import dev.kyjvm.CacheMode;
import dev.kyjvm.Key;

/** The option that says how one call uses the cache. */
public final class CacheSettings {
    public static final Key<CacheMode> MODE = Key.of("cacheMode", CacheMode.DEFAULT);

    private CacheSettings() {}
}
