package dev.kyjvm.internal.feature.timeout

import dev.kyjvm.HookKind
import dev.kyjvm.internal.call.CallChain
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.CallStage
import dev.kyjvm.internal.call.within
import java.time.Duration

/**
 * Bounds the whole call by `totalTimeout`, with its hooks, retries, waits and body. A limit that an init hook sets
 * counts from the call's start too.
 */
internal object TotalTimeoutStage : CallStage() {
    override fun appliesTo(call: CallContext) = call.options.totalTimeout() != null || call.hooks.has(HookKind.INIT)

    override suspend fun intercept(call: CallContext, chain: CallChain): Any? {
        val firstLimit = call.options.totalTimeout()
        val clock = call.options.clock()
        val start = clock.instant()
        val message = {
            "not finished within ${call.options.totalTimeout()?.toMillis()} ms; totalTimeout sets this limit"
        }
        return call.within(firstLimit, message) { deadline ->
            chain.afterInit {
                val limit = call.options.totalTimeout()
                val spent = Duration.between(start, clock.instant())
                if (limit != firstLimit) deadline.set(limit?.minus(spent)?.coerceAtLeast(Duration.ZERO))
            }
            chain.proceed()
        }
    }
}
