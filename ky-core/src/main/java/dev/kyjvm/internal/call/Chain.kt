package dev.kyjvm.internal.call

import dev.kyjvm.Key
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response

/** Set by a stage that keeps the reply, and so must know whether its body was cut. */
internal val NEEDS_PROOF_OF_END: Key<Boolean> = Key.of("needs proof of the end", false)

/**
 * The stages that are still to run for a request. Immutable, so a stage can proceed several times, also side by side.
 * What a stage has to tell those after it travels here under a typed key, and so holds for that one request alone.
 */
internal class Chain private constructor(
    val call: CallContext,
    private val stages: List<Stage>,
    private val next: Int,
    private val values: Value?,
) {
    constructor(call: CallContext, stages: List<Stage>) : this(call, stages, 0, null)

    private class Value(val key: Key<*>, val value: Any?, val earlier: Value?)

    val remaining: List<Stage> get() = stages.subList(next, stages.size)

    suspend fun proceed(request: Request): Response =
        stages[next].intercept(request, Chain(call, stages, next + 1, values))

    fun <T> with(key: Key<T>, value: T): Chain = Chain(call, stages, next, Value(key, value, values))

    /** What the nearest stage before has passed on under this key, or else the key's default. */
    operator fun <T> get(key: Key<T>): T {
        var entry = values
        while (entry != null && entry.key !== key) entry = entry.earlier
        @Suppress("UNCHECKED_CAST")
        return if (entry == null) key.defaultValue() else entry.value as T
    }

    fun after(stage: Stage): Chain = Chain(call, stages, stages.indexOf(stage) + 1, values)

    fun without(stage: Stage): Chain = Chain(call, remaining - stage, 0, values)

    /**
     * The same stages as part of another call, without what this call's stages have passed on. Only
     * [NEEDS_PROOF_OF_END] stays, since the reply comes back to the stage that has asked for it.
     */
    fun inCall(other: CallContext): Chain {
        val fresh = Chain(other, stages, next, null)
        return if (this[NEEDS_PROOF_OF_END]) fresh.with(NEEDS_PROOF_OF_END, true) else fresh
    }
}
