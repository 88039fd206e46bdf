package dev.kyjvm.contract.dsl

import dev.kyjvm.HttpStatusException
import dev.kyjvm.contract.served
import dev.kyjvm.dsl.*
import dev.kyjvm.testing.Reply
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import kotlinx.coroutines.CompletableDeferred
import kotlin.coroutines.Continuation
import kotlin.coroutines.EmptyCoroutineContext
import kotlin.coroutines.jvm.internal.CoroutineStackFrame
import kotlin.coroutines.startCoroutine

/** Fails as the frame of a caller does that was compiled for a newer kotlin-stdlib. */
private class UnreadableCaller :
    Continuation<Any?>,
    CoroutineStackFrame {
    val outcome = CompletableDeferred<Result<Any?>>()
    override val context = EmptyCoroutineContext
    override val callerFrame = null

    override fun getStackTraceElement() = error("Debug metadata version mismatch")

    override fun resumeWith(result: Result<Any?>) {
        outcome.complete(result)
    }
}

class CallersLineTest :
    FunSpec({
        served("a caller's line that cannot be read leaves the real error", Reply.status(404)) { client, _ ->
            val caller = UnreadableCaller()
            suspend { client.get("") }.startCoroutine(caller)
            caller.outcome.await().exceptionOrNull().shouldBeInstanceOf<HttpStatusException>().status shouldBe 404
        }
    })
