package dev.kyjvm.dsl

import dev.kyjvm.http.Request
import dev.kyjvm.plugin.cache.Cache
import dev.kyjvm.plugin.cache.CacheStore
import dev.kyjvm.plugin.cache.Dedupe
import kotlin.time.Duration

/** Uses a new cache, and gives it, for `invalidate`. */
public fun OptionsScope.cache(settings: CacheScope.() -> Unit = {}): Cache =
    Cache.create { CacheScope(it).settings() }.also(::use)

public fun OptionsScope.dedupe(settings: DedupeScope.() -> Unit = {}) {
    use(Dedupe.create { DedupeScope(it).settings() })
}

/** [Cache.Builder] describes each setting. */
@KyDsl
public class CacheScope internal constructor(private val builder: Cache.Builder) {
    public var store: CacheStore? by setting(builder::store)
    public var ttl: Duration? by timeSetting(builder::ttl)
    public var staleWhileRevalidate: Duration? by timeSetting(builder::staleWhileRevalidate)
    public var staleIfError: Duration? by timeSetting(builder::staleIfError)
    public var methods: Set<String>? by setting { builder.methods(*it.toTypedArray()) }

    public fun key(key: (Request) -> String) {
        builder.key(key)
    }
}

/** [Dedupe.Builder] describes each setting. */
@KyDsl
public class DedupeScope internal constructor(private val builder: Dedupe.Builder) {
    public var methods: Set<String>? by setting { builder.methods(*it.toTypedArray()) }

    public fun key(key: (Request) -> String) {
        builder.key(key)
    }
}
