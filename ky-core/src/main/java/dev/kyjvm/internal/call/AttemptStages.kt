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

/** Lets the reader of a stream change each attempt, to ask for what is still missing. */
internal object ResumingStage : Stage {
    val READER: Key<Stage?> = Key.of("resuming reader")

    override suspend fun intercept(request: Request, chain: Chain): Response {
        val reader = chain[READER]
        return if (reader == null) chain.proceed(request) else reader.intercept(request, chain)
    }
}
