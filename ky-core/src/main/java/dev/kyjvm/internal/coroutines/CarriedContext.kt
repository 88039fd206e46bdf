package dev.kyjvm.internal.coroutines

import dev.kyjvm.ContextCarrier
import dev.kyjvm.internal.context.CallerContext
import kotlinx.coroutines.ThreadContextElement
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.CoroutineContext

/** Makes the caller's context current wherever a coroutine of the call resumes. */
internal class CarriedContext(val callers: CallerContext) :
    AbstractCoroutineContextElement(CarriedContext),
    ThreadContextElement<ContextCarrier.Scope> {
    override fun updateThreadContext(context: CoroutineContext): ContextCarrier.Scope = callers.makeCurrent()

    override fun restoreThreadContext(context: CoroutineContext, oldState: ContextCarrier.Scope) = oldState.close()

    companion object : CoroutineContext.Key<CarriedContext>
}

/** A call must not go on without its caller's context, so a carrier's failure ends it. */
internal fun CallerContext.throwCarrierFailure() {
    failure()?.let { throw it }
}
