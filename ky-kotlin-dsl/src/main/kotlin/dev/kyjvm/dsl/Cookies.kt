package dev.kyjvm.dsl

import dev.kyjvm.CookieJar
import dev.kyjvm.StoredCookie
import kotlinx.coroutines.channels.awaitClose
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.callbackFlow
import kotlinx.coroutines.flow.conflate
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.future.await
import java.time.Instant

/**
 * All cookies of this jar, at once and again after each change. A slow collector skips to the newest list. The flow
 * never ends. It first waits for [CookieJar.flush], and so fails if a jar cannot use its file.
 *
 * ```kotlin
 * val jar = CookieJar.create()
 * val isLoggedIn = jar.asFlow().map { cookies -> cookies.any { it.name == "session" } }
 * ```
 */
public fun CookieJar.asFlow(): Flow<List<StoredCookie>> = callbackFlow {
    val stop = onChange { trySend(Unit) }
    try {
        flush().await()
        send(Unit)
        awaitClose()
    } finally {
        stop.run()
    }
}.conflate().map { all() }

/** See [StoredCookie.name]. */
public val StoredCookie.name: String get() = name()

/** See [StoredCookie.value]. */
public val StoredCookie.value: String get() = value()

/** See [StoredCookie.domain]. */
public val StoredCookie.domain: String get() = domain()

/** See [StoredCookie.path]. */
public val StoredCookie.path: String get() = path()

/** See [StoredCookie.sameSite]. */
public val StoredCookie.sameSite: String? get() = sameSite()

/** See [StoredCookie.expiresAt]. */
public val StoredCookie.expiresAt: Instant? get() = expiresAt()
