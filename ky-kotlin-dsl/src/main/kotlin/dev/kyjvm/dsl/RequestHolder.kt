package dev.kyjvm.dsl

import dev.kyjvm.internal.bridge.GrowingList
import dev.kyjvm.internal.bridge.NewestRequest
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Deferred
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.flow.asStateFlow
import kotlinx.coroutines.flow.distinctUntilChanged
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import java.util.concurrent.CancellationException
import java.util.function.Consumer

/**
 * Runs the [request] in this scope, and holds its state for a screen. It starts at once, or with `start = false` on
 * [RequestHolder.refetch]. A failure is not thrown: it goes to the state and to [onError].
 *
 * ```kotlin
 * val me = scope.requestState { api.get<User>("me") }
 * me.state.collect { if (it.loading) println("loading") else println(it.data ?: it.error) }
 * ```
 */
public fun <T> CoroutineScope.requestState(
    start: Boolean = true,
    onSuccess: (T) -> Unit = {},
    onError: (Throwable) -> Unit = {},
    request: suspend () -> T,
): RequestHolder<Unit, T> = requestStateOnDemand<Unit, T>(onSuccess, onError) { request() }.ready(start)

/** Like [requestState], for a request that takes arguments. Nothing runs until [RequestHolder.fetch] gives them. */
public fun <A, T> CoroutineScope.requestStateOnDemand(
    onSuccess: (T) -> Unit = {},
    onError: (Throwable) -> Unit = {},
    request: suspend (A) -> T,
): RequestHolder<A, T> = RequestHolder(this, onSuccess, onError) { arguments, _ -> request(arguments) }

/**
 * Holds the state of a request that starts anew with each value of the [parameters], and cancels the one before. A
 * value that equals the previous one starts nothing.
 */
public fun <A, T> CoroutineScope.requestState(
    parameters: Flow<A>,
    onSuccess: (T) -> Unit = {},
    onError: (Throwable) -> Unit = {},
    request: suspend (A) -> T,
): RequestHolder<A, T> = requestStateOnDemand(onSuccess, onError, request).also { holder ->
    launch(start = CoroutineStart.UNDISPATCHED) { parameters.distinctUntilChanged().collect { holder.fetch(it) } }
}

/** Like [requestState], for a flow. The data is the list of items so far, and it is loading until the flow ends. */
public fun <T> CoroutineScope.streamState(
    start: Boolean = true,
    onSuccess: (List<T>) -> Unit = {},
    onError: (Throwable) -> Unit = {},
    stream: () -> Flow<T>,
): RequestHolder<Unit, List<T>> = RequestHolder<Unit, List<T>>(this, onSuccess, onError) { _, publish ->
    var items = GrowingList<T>()
    stream().collect {
        items = items.with(it)
        publish(items)
    }
    items
}.ready(start)

private fun <T> RequestHolder<Unit, T>.ready(start: Boolean) = also { if (start) fetch(Unit) else remember(Unit) }

/**
 * Runs one request at a time in a coroutine scope, with arguments of type [A] and a result of type [T]. A new request
 * cancels the old one. Only the newest changes the [state] and calls `onSuccess` or `onError`. Thread-safe.
 */
public class RequestHolder<A, T> internal constructor(
    private val scope: CoroutineScope,
    private val onSuccess: (T) -> Unit,
    private val onError: (Throwable) -> Unit,
    private val request: suspend (A, publish: (T) -> Unit) -> T,
) {
    private val mutable = MutableStateFlow(RequestState<T>())
    private val newest = NewestRequest<A, T, RequestState<T>>(::RequestState) { mutable.value = it }

    /** The state of the newest request. Before the first one, it has no data and is not loading. */
    public val state: StateFlow<RequestState<T>> = mutable.asStateFlow()

    /**
     * Starts the request with these [arguments], and cancels the one that is running.
     *
     * @return the state in which this request ends, which is aborted if it is cancelled or replaced. Awaiting it does
     *     not throw the request's failure.
     */
    public fun fetch(arguments: A): Deferred<RequestState<T>> {
        val result = CompletableDeferred<RequestState<T>>()
        lateinit var run: NewestRequest<A, T, RequestState<T>>.Run
        val job = scope.launch(start = CoroutineStart.LAZY) { send(arguments, run, result) }
        run = newest.start(arguments) { job.cancel() }
        job.invokeOnCompletion { result.complete(run.abandon()) }
        job.start()
        return result
    }

    /**
     * Like [fetch], with the last arguments.
     *
     * @throws IllegalStateException if the request takes arguments and has never been given any
     */
    public fun refetch(): Deferred<RequestState<T>> = fetch(newest.lastArguments())

    /** Cancels the running request, if there is one. The state becomes aborted, and keeps its data. */
    public fun abort() {
        newest.abort()
    }

    internal fun remember(latest: A) {
        newest.remember(latest)
    }

    private suspend fun send(
        arguments: A,
        run: NewestRequest<A, T, RequestState<T>>.Run,
        result: CompletableDeferred<RequestState<T>>,
    ) {
        val outcome = runCatching { request(arguments, run::publish) }
        val failure = outcome.exceptionOrNull()
        // A withTimeout inside the request is its failure, not an abort.
        if (
            !currentCoroutineContext().isActive ||
            (failure is CancellationException && failure !is TimeoutCancellationException)
        ) {
            return
        }
        val announce = Consumer<RequestState<T>> { ended ->
            try {
                outcome.fold(onSuccess, onError)
            } finally {
                result.complete(ended)
            }
        }
        outcome.fold({ run.succeed(it, announce) }, { run.fail(it, announce) })
    }
}
