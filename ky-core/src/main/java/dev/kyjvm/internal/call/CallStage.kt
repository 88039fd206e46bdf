package dev.kyjvm.internal.call

/** A step that wraps a whole call, with the reading of its body. It proceeds at most once, and returns the result. */
internal abstract class CallStage {
    /** Asked when the stage's turn comes. A stage that is off then costs nothing more. */
    open fun appliesTo(call: CallContext): Boolean = true

    abstract suspend fun intercept(call: CallContext, chain: CallChain): Any?
}

/** The call stages that are still to run. */
internal class CallChain(private val call: CallContext, private val stages: List<CallStage>) {
    private var next = 0
    private var initActions = emptyList<() -> Unit>()

    suspend fun proceed(): Any? {
        while (!stages[next].appliesTo(call)) next++
        return stages[next++].intercept(call, this)
    }

    /** For a stage outside the init hooks, which must take up the options that those change. */
    fun afterInit(action: () -> Unit) {
        initActions = initActions + action
    }

    fun initHasEnded() = initActions.forEach { it() }
}
