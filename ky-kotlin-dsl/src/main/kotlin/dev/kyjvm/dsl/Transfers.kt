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
 * A cold flow that downloads to the [target] and reports the progress. **Nothing happens until it is collected.** A
 * slow collector gets the latest value, and does not slow the download.
 *
 * ```kotlin
 * api.download("big.iso", path).collect { bar.show(it.fraction) }
 * ```
 *
 * The bytes go to a `.part` file, which replaces the target only when it is whole. So a failure or a cancellation
 * leaves an existing file as it was. The target's folder must exist.
 */
public fun KyClient.download(url: String, target: Path, options: OptionsScope.() -> Unit = {}): Flow<Progress> =
    download("GET", url, target, options)

/** A cold flow that downloads to the [target] when it is collected, with this [method] instead of GET. */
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

/**
 * Starts the [call] in the [scope], and reports its progress. Only requests on the block's receiver are watched. As
 * with `async`, a failure of the block also cancels the scope, unless that is a supervisor.
 */
public fun <T> KyClient.transfer(scope: CoroutineScope, call: suspend KyClient.() -> T): Transfer<T> {
    val state = MutableStateFlow(TransferState())
    val watching = options().toBuilder()
    Suspending.watch(watching) { progress, _ -> state.update { it.with(progress) } }
    val watched = extend(watching.build())
    val result = scope.async { watched.call() }
    result.invokeOnCompletion { state.update { it.copy(ended = true) } }
    return Transfer(state, result)
}

/**
 * Starts the [call] in this scope, as `async` does, and reports its progress.
 *
 * ```kotlin
 * api {
 *     val upload = transfer { put("films/7") { body(Body.of(path)) } }
 *     upload.progress.collect { bar.show(it.fraction) }
 *     upload.await()
 * }
 * ```
 */
public fun <T> KyScope.transfer(call: suspend KyClient.() -> T): Transfer<T> = transfer(this, call)

/** A running call with its progress, as [transfer] starts it. It runs whether or not [progress] is collected. */
public class Transfer<T> internal constructor(state: StateFlow<TransferState>, private val result: Deferred<T>) {
    /**
     * The progress of the upload and of the download. A slow collector gets the latest value of each. The flow ends
     * when the call ends, even if that fails: [await] throws the failure.
     */
    public val progress: Flow<Progress> = flow {
        var seen = TransferState()
        state.transformWhile { latest ->
            if (latest.upload != seen.upload) latest.upload?.let { emit(it) }
            if (latest.download != seen.download) latest.download?.let { emit(it) }
            seen = latest
            !latest.ended
        }.collect(::emit)
    }

    /** Waits for the call, and returns its result or throws its failure. */
    public suspend fun await(): T = result.await()

    /** Cancels the call and frees its connection. [await] then throws a `CancellationException`. */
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
