package dev.kyjvm.internal.call

import dev.kyjvm.KyException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response

/** One attempt of a call. Hooks may read it from other threads. */
internal class Attempt(
    /** Counts from 1. */
    @Volatile var number: Int,
    /** Null until the init hooks have run. */
    @Volatile var request: Request?,
    /** Why the attempt before failed. */
    val lastError: KyException?,
) {
    @Volatile var response: Response? = null

    /** A beforeRetry hook has returned stop(), so this attempt is never sent and no other follows. */
    @Volatile var isCalledOff = false

    /** The latest request of this attempt. */
    @Volatile var underWay: UnderWay? = null

    private var hops = 0
    private var unsentHops = 0

    /** True only if an engine has proved that no byte of any request of this attempt has left. */
    val sentNothing: Boolean
        @Synchronized get() = hops > 0 && hops == unsentHops

    @Synchronized
    fun hopBegan() {
        hops++
    }

    @Synchronized
    fun hopEndedUnsent() {
        unsentHops++
    }
}
