package dev.kyjvm.dsl

import dev.kyjvm.KyClient
import dev.kyjvm.Progress
import dev.kyjvm.internal.bridge.Suspending
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Deferred
import kotlinx.coroutines.async
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.flow.filter
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.transformWhile
import kotlinx.coroutines.flow.update
import java.nio.file.Path

/**
 * Collecting this downloads to the file, which appears only when it is whole. A slow collector gets the latest value,
 * and does not slow the download.
 */
public fun KyClient.download(url: String, target: Path, options: OptionsScope.() -> Unit = {}): Flow<Progress> =
    download("GET", url, target, options)

public fun KyClient.download(
    method: String,
    url: String,
    target: Path,
    options: OptionsScope.() -> Unit = {},
): Flow<Progress> = flow {
    coroutineScope {
        // As a Result, so that a failure reaches the collector after the last progress, and unchanged.
        val transfer = transfer(this) { runCatching { draft(method, url, options).download(target).await() } }
        transfer.progress.filter { it.direction() == Progress.Direction.DOWNLOAD }.collect(::emit)
        transfer.await()
    }.getOrThrow()
}

/** Starts the call in the scope, as `async` would, and watches the progress of the client that the block is given. */
public fun <T> KyClient.transfer(scope: CoroutineScope, call: suspend KyClient.() -> T): Transfer<T> {
    val state = MutableStateFlow(TransferState())
    val watching = options().toBuilder()
    Suspending.watch(watching) { progress, _ -> state.update { it.with(progress) } }
    val watched = extend(watching.build())
    val result = scope.async { watched.call() }
    result.invokeOnCompletion { state.update { it.copy(ended = true) } }
    return Transfer(state, result)
}

/** Starts the call in this scope. */
public fun <T> KyScope.transfer(call: suspend KyClient.() -> T): Transfer<T> = transfer(this, call)

/** A running call with its progress. */
public class Transfer<T> internal constructor(state: StateFlow<TransferState>, private val result: Deferred<T>) {
    /** The latest value of each direction. It ends with the call, whose failure [await] throws. */
    public val progress: Flow<Progress> = flow {
        var seen = TransferState()
        state.transformWhile { latest ->
            if (latest.upload != seen.upload) latest.upload?.let { emit(it) }
            if (latest.download != seen.download) latest.download?.let { emit(it) }
            seen = latest
            !latest.ended
        }.collect(::emit)
    }

    public suspend fun await(): T = result.await()

    public fun cancel() {
        result.cancel()
    }
}

/** The directions are kept apart, so that the download's first value cannot swallow the upload's last. */
internal data class TransferState(
    val upload: Progress? = null,
    val download: Progress? = null,
    val ended: Boolean = false,
) {
    fun with(progress: Progress) =
        if (progress.direction() == Progress.Direction.UPLOAD) copy(upload = progress) else copy(download = progress)
}
