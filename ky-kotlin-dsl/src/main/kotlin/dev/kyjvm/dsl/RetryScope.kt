package dev.kyjvm.dsl

import dev.kyjvm.KyException
import dev.kyjvm.Options
import dev.kyjvm.RetryPolicy
import java.util.function.Consumer
import kotlin.time.Duration
import kotlin.time.toJavaDuration
import kotlin.time.toKotlinDuration

/** Changes to the inherited retry policy; [RetryPolicy.Builder] describes each. */
@KyDsl
public class RetryScope internal constructor(private val options: Options.Builder) {
    private val current: RetryPolicy get() = options.build().retry()

    public var limit: Int
        get() = current.limit()
        set(value) {
            change { it.limit(value) }
        }

    public var methods: Set<String>
        get() = current.methods()
        set(value) {
            change { it.methods(*value.toTypedArray()) }
        }

    public var statusCodes: Set<Int>
        get() = current.statusCodes()
        set(value) {
            change { it.statusCodes(*value.toIntArray()) }
        }

    public var afterStatusCodes: Set<Int>
        get() = current.afterStatusCodes()
        set(value) {
            change { it.afterStatusCodes(*value.toIntArray()) }
        }

    /** [Duration.INFINITE] is no cap. */
    public var maxRetryAfter: Duration
        get() = current.maxRetryAfter().toLimit()
        set(value) {
            change { it.maxRetryAfter(value.toJavaLimit()) }
        }

    /** [Duration.INFINITE] is no cap. */
    public var backoffLimit: Duration
        get() = current.backoffLimit().toLimit()
        set(value) {
            change { it.backoffLimit(value.toJavaLimit()) }
        }

    public var retryOnTimeout: Boolean
        get() = current.retryOnTimeout()
        set(value) {
            change { it.retryOnTimeout(value) }
        }

    public var jitter: Boolean
        get() = current.jitter()
        set(value) {
            change { it.jitter(value) }
        }

    public fun jitter(jitter: (Duration) -> Duration) {
        change { it.jitter { delay -> jitter(delay.toKotlinDuration()).toJavaDuration() } }
    }

    public fun delay(delay: (retry: Int) -> Duration) {
        change { it.delay { retry -> delay(retry).toJavaDuration() } }
    }

    public fun delayFrom(delay: (KyException) -> Duration) {
        change { it.delayFrom { failure -> delay(failure).toJavaDuration() } }
    }

    public fun limitFrom(limit: (KyException) -> Int) {
        change { it.limitFrom(limit) }
    }

    public fun shouldRetry(decide: (KyException) -> RetryPolicy.Decision) {
        change { it.shouldRetry(decide) }
    }

    private fun change(change: Consumer<RetryPolicy.Builder>) {
        options.retry(change)
    }
}

internal fun java.time.Duration?.toLimit(): Duration = this?.toKotlinDuration() ?: Duration.INFINITE

internal fun Duration.toJavaLimit(): java.time.Duration? = if (this == Duration.INFINITE) null else toJavaDuration()
