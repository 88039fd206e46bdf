package dev.kyjvm.internal.bridge.api

import dev.kyjvm.KyClient
import dev.kyjvm.Options
import dev.kyjvm.internal.bridge.PreparedCall
import java.lang.reflect.Method
import java.lang.reflect.ParameterizedType
import java.lang.reflect.Type
import kotlin.coroutines.Continuation
import kotlin.coroutines.intrinsics.COROUTINE_SUSPENDED
import kotlin.coroutines.intrinsics.intercepted
import kotlin.coroutines.intrinsics.startCoroutineUninterceptedOrReturn
import kotlin.coroutines.resumeWithException

/** A suspend function as a proxy sees it: its last parameter is the caller's continuation. */
internal object SuspendFunctions {
    @JvmStatic
    fun isOne(method: Method): Boolean = method.parameterTypes.lastOrNull() == Continuation::class.java

    @JvmStatic
    fun resultOf(method: Method): Type {
        val continuation = method.genericParameterTypes.last()
        require(continuation is ParameterizedType) { "its return type is lost: keep the Signature attribute in R8" }
        return continuation.actualTypeArguments.single()
    }

    @JvmStatic
    fun await(call: PreparedCall<*>, arguments: Array<Any?>): Any? =
        suspend { call.await() }.startCoroutineUninterceptedOrReturn(callerIn(arguments))

    /** A proxy would wrap a checked exception that comes before the first suspension, so the caller is resumed with it. */
    @JvmStatic
    fun passingFailures(body: MethodBody): MethodBody = object : MethodBody {
        override fun run(proxy: Any, client: KyClient, arguments: Array<Any?>): Any? = try {
            body.run(proxy, client, arguments)
        } catch (failure: Throwable) {
            if (failure is RuntimeException || failure is Error) throw failure
            callerIn(arguments).intercepted().resumeWithException(failure)
            COROUTINE_SUSPENDED
        }

        override fun checkAgainst(client: Options) = body.checkAgainst(client)
    }

    @Suppress("UNCHECKED_CAST")
    private fun callerIn(arguments: Array<Any?>) = arguments.last() as Continuation<Any?>
}
