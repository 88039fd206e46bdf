package dev.kyjvm.dsl

import dev.kyjvm.http.Request
import dev.kyjvm.plugin.cache.Cache
import dev.kyjvm.plugin.cache.CacheStore
import dev.kyjvm.plugin.cache.Dedupe
import kotlin.time.Duration

/**
 * Adds a private HTTP cache (RFC 9111), in place of any inherited one. Create it on a client: a cache that is made in
 * one call's options starts empty each time.
 *
 * ```kotlin
 * val cached = api.extend { cache { ttl = 1.minutes } }
 * ```
 *
 * @return the cache, on which you can call [Cache.invalidate]
 */
public fun OptionsScope.cache(settings: CacheScope.() -> Unit = {}): Cache =
    Cache.create { CacheScope(it).settings() }.also(::use)

/** Lets identical GET and HEAD calls that are in flight together share one request. See [Dedupe]. */
public fun OptionsScope.dedupe(settings: DedupeScope.() -> Unit = {}) {
    use(Dedupe.create { DedupeScope(it).settings() })
}

/** The settings of a [Cache]. A property reads null until you set it, and cannot be set to null. */
@KyDsl
public class CacheScope internal constructor(private val builder: Cache.Builder) {
    /** Where the replies are kept. The default holds 100 entries and 32 MiB in memory. */
    public var store: CacheStore? by setting(builder::store)

    /** How long a 200 stays fresh if the server states no lifetime for it. The default is 10 s. */
    public var ttl: Duration? by timeSetting(builder::ttl)

    /**
     * How long past its freshness a reply is still served while it is revalidated in the background. This applies to
     * replies without that Cache-Control directive. The default is zero.
     */
    public var staleWhileRevalidate: Duration? by timeSetting(builder::staleWhileRevalidate)

    /**
     * How long past its freshness a reply is still served when the server fails. This applies to replies without that
     * Cache-Control directive. The default is zero.
     */
    public var staleIfError: Duration? by timeSetting(builder::staleIfError)

    /** The methods whose replies are cached, GET and HEAD by default. */
    public var methods: Set<String>? by setting { builder.methods(*it.toTypedArray()) }

    /** Identifies entries by this key instead of the URL. Origin, method, body and credentials must still match. */
    public fun key(key: (Request) -> String) {
        builder.key(key)
    }
}

/** The settings of a [Dedupe]. A property reads null until you set it, and cannot be set to null. */
@KyDsl
public class DedupeScope internal constructor(private val builder: Dedupe.Builder) {
    /** The methods whose calls can share a request, GET and HEAD by default. */
    public var methods: Set<String>? by setting { builder.methods(*it.toTypedArray()) }

    /**
     * Compares calls by this key instead of the URL. Origin, method, body, headers and credentials must still match.
     */
    public fun key(key: (Request) -> String) {
        builder.key(key)
    }
}
