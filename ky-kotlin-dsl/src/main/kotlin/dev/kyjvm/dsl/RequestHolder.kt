package dev.kyjvm.dsl

import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Deferred
import kotlinx.coroutines.Job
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
    var items = GrowingList<T>(arrayOfNulls(1), 0)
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
    private val lock = Any()
    private val mutable = MutableStateFlow(RequestState<T>())
    private var running: Job? = null
    private var arguments: List<A> = emptyList()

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
        lateinit var job: Job
        job = scope.launch(start = CoroutineStart.LAZY) { run(arguments, job, result) }
        val replaced = synchronized(lock) {
            remember(arguments)
            running.also {
                running = job
                mutable.value = RequestState(mutable.value.data, loading = true)
            }
        }
        replaced?.cancel()
        job.invokeOnCompletion {
            publish(job, ends = true) { RequestState(it, aborted = true) }
            result.complete(RequestState(mutable.value.data, aborted = true))
        }
        job.start()
        return result
    }

    /**
     * Like [fetch], with the last arguments.
     *
     * @throws IllegalStateException if the request takes arguments and has never been given any
     */
    public fun refetch(): Deferred<RequestState<T>> {
        val last = synchronized(lock) { arguments }
        check(last.isNotEmpty()) { "There is nothing to refetch: call fetch with the arguments first" }
        return fetch(last.single())
    }

    /** Cancels the running request, if there is one. The state becomes aborted, and keeps its data. */
    public fun abort() {
        val job = synchronized(lock) { running } ?: return
        publish(job, ends = true) { RequestState(it, aborted = true) }
        job.cancel()
    }

    internal fun remember(latest: A) {
        synchronized(lock) { arguments = listOf(latest) }
    }

    private suspend fun run(arguments: A, job: Job, result: CompletableDeferred<RequestState<T>>) {
        val outcome = runCatching {
            request(arguments) { part -> publish(job, ends = false) { RequestState(part, loading = true) } }
        }
        val failure = outcome.exceptionOrNull()
        // A withTimeout inside the request is its failure, not an abort.
        if (
            !currentCoroutineContext().isActive ||
            (failure is CancellationException && failure !is TimeoutCancellationException)
        ) {
            return
        }
        // Under the lock, so that no newer request can end between the state and its callback.
        synchronized(lock) {
            val ended = publish(job, ends = true) { RequestState(outcome.getOrDefault(it), failure) } ?: return
            try {
                outcome.fold(onSuccess, onError)
            } finally {
                result.complete(ended)
            }
        }
    }

    private fun publish(job: Job, ends: Boolean, next: (T?) -> RequestState<T>): RequestState<T>? = synchronized(lock) {
        if (running !== job) return null
        if (ends) running = null
        next(mutable.value.data).also { mutable.value = it }
    }
}

/** An immutable view of an array that later views fill on, so that each item costs no copy of those before it. */
private class GrowingList<T>(private val items: Array<Any?>, override val size: Int) : AbstractList<T>() {
    @Suppress("UNCHECKED_CAST")
    override fun get(index: Int): T =
        if (index in indices) items[index] as T else throw IndexOutOfBoundsException("$index")

    fun with(item: T) =
        GrowingList<T>((if (size < items.size) items else items.copyOf(2 * size)).also { it[size] = item }, size + 1)
}
