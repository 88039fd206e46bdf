package dev.kyjvm.internal.call

import dev.kyjvm.Key
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.format.json.JsonBodies

/** Writes a JSON body for each attempt, after the hooks, so that all later stages see the bytes that are sent. */
internal object JsonBodyStage : Stage {
    override suspend fun intercept(request: Request, chain: Chain): Response =
        chain.proceed(JsonBodies.written(request, chain.call.codec))
}

/** Lets the read of a stream change each attempt, to ask for what is still missing. */
internal object ResumingStage : Stage {
    val OF_THE_READ: Key<Stage?> = Key.of("stage of the read")

    override suspend fun intercept(request: Request, chain: Chain): Response {
        val stage = chain[OF_THE_READ]
        return if (stage == null) chain.proceed(request) else stage.intercept(request, chain)
    }
}
