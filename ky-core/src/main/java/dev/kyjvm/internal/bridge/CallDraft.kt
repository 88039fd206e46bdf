package dev.kyjvm.internal.bridge

import dev.kyjvm.KyClient
import dev.kyjvm.KyResult
import dev.kyjvm.Options
import dev.kyjvm.Pagination
import dev.kyjvm.ServerEvent
import dev.kyjvm.http.BodyReader
import dev.kyjvm.http.FormData
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.call.CallSpec
import dev.kyjvm.internal.call.CallerSnapshot
import dev.kyjvm.internal.call.ClientState
import dev.kyjvm.internal.call.ResponseConsumer
import dev.kyjvm.internal.call.WholeResponse
import dev.kyjvm.internal.coroutines.CallFuture
import dev.kyjvm.internal.coroutines.asFlow
import dev.kyjvm.internal.coroutines.awaitShared
import dev.kyjvm.internal.coroutines.batchingThreads
import dev.kyjvm.internal.coroutines.blocking
import dev.kyjvm.internal.coroutines.javaThreads
import dev.kyjvm.internal.coroutines.scoped
import dev.kyjvm.internal.format.json.ArrayPath
import dev.kyjvm.internal.pipeline.runCall
import dev.kyjvm.internal.read.array.JsonArrayConsumer
import dev.kyjvm.internal.read.buffered.BufferedConsumer
import dev.kyjvm.internal.read.buffered.runForResult
import dev.kyjvm.internal.read.download.DownloadConsumer
import dev.kyjvm.internal.read.events.EventConsumer
import dev.kyjvm.internal.read.items.ChunkConsumer
import dev.kyjvm.internal.read.lines.JsonLineConsumer
import dev.kyjvm.internal.read.lines.LineConsumer
import dev.kyjvm.internal.read.pages.PageRules
import dev.kyjvm.internal.read.pages.Pages
import dev.kyjvm.json.JsonCodec
import dev.kyjvm.json.TypeRef
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.DelicateCoroutinesApi
import kotlinx.coroutines.GlobalScope
import kotlinx.coroutines.async
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.plus
import kotlinx.coroutines.runInterruptible
import java.nio.file.Path
import java.util.Optional
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CompletionStage
import java.util.function.Function

/** A future's call has no parent job, which all threads would contend for. */
@OptIn(DelicateCoroutinesApi::class)
internal fun CallerSnapshot.ownScope(): CoroutineScope = GlobalScope + carried

/** A cancellation interrupts the function, and leaves its stage running. */
private suspend fun <T, R> Function<in T, out CompletionStage<out R>>.applyAndAwait(input: T): R {
    val stage = runInterruptible { runCatching { apply(input) } }
    currentCoroutineContext().ensureActive()
    return stage.getOrThrow().awaitShared()
}

/** A call that is ready to run, any number of times and in any calling style. */
public class PreparedCall<T> internal constructor(
    private val spec: CallSpec,
    private val usesFiles: Boolean = false,
    private val run: suspend (CallerSnapshot) -> T,
) {
    public suspend fun await(): T {
        val caller = CallerSnapshot(spec)
        return caller.carrying { run(caller) }
    }

    public fun start(): CompletableFuture<T> {
        val caller = CallerSnapshot(spec)
        val engine = spec.options.engine() ?: ClientState.of(spec.client).startedDefaultEngine()
        val blocks = usesFiles || engine?.prefersBlocking() == true
        return CallFuture.start(caller.ownScope(), if (blocks) javaThreads else batchingThreads) { run(caller) }
    }

    public fun block(): T {
        val caller = CallerSnapshot(spec, blocks = true)
        return blocking(caller.carried) { run(caller) }
    }
}

/** A call whose result is a sequence of items. It reads on only when the last item was taken. */
public class PreparedStream<T> internal constructor(
    private val spec: CallSpec,
    /** For a source that outlives its reader: takes back an item that the reader has left without. */
    private val takeBack: ((T) -> Unit)? = null,
    private val produce: suspend (CallerSnapshot, suspend (T) -> Unit) -> Unit,
) {
    /** The call runs beside the collector, so that its failures are always upstream ones, which `catch` sees. */
    public fun asFlow(): Flow<T> = flow {
        scoped {
            val offers = Channel<T>()
            val taken = Channel<Unit>(1)
            val caller = CallerSnapshot(spec)
            val call = async(caller.carried) {
                runCatching {
                    produce(caller) { item ->
                        offers.send(item)
                        taken.receive()
                    }
                }.also { offers.close() }
            }
            try {
                for (item in offers) {
                    emit(item)
                    taken.trySend(Unit)
                }
                call.await().getOrThrow()
            } finally {
                call.cancel()
            }
        }
    }

    public fun block(): BlockingItems<T> = BlockingItems(spec, ::giveBack, produce)

    public fun giveBack(item: T) {
        takeBack?.invoke(item)
    }

    /** The consumer returns a stage to wait for. If it blocks, the end of the call interrupts it. */
    public fun start(consumer: Function<in T, out CompletionStage<*>>): CompletableFuture<Void?> {
        val caller = CallerSnapshot(spec)
        return CallFuture.start(caller.ownScope()) {
            produce(caller) { item -> if (takeBack == null) consumer.applyAndAwait(item) else handOver(item, consumer) }
            null
        }
    }

    /** The consumer gets the item even if it is cancelled just now, since a later reader may be past it already. */
    private suspend fun handOver(item: T, consumer: Function<in T, out CompletionStage<*>>) {
        var wasHandedOver = false
        try {
            Function { taken: T ->
                wasHandedOver = true
                consumer.apply(taken)
            }.applyAndAwait(item)
        } finally {
            if (!wasHandedOver) consumer.apply(item)
        }
    }
}

/** A call that has yet to say what it reads. The input is a String, a Url or a Request. */
public class CallDraft(client: KyClient, method: String, input: Any, options: Options, moduleCodec: JsonCodec) {
    private val spec = CallSpec(client, method, input, options, moduleCodec)

    public fun response(): PreparedCall<Response> = call(WholeResponse)

    public fun text(): PreparedCall<String> = call(BufferedConsumer.TEXT)

    public fun bytes(): PreparedCall<ByteArray> = call(BufferedConsumer.BYTES)

    public fun formData(): PreparedCall<FormData> = call(BufferedConsumer.FORM)

    public fun <T> json(type: TypeRef<T>): PreparedCall<T> = call(BufferedConsumer.json(type))

    public fun <T> read(reader: BodyReader<T>): PreparedCall<T> = call(BufferedConsumer.by(reader))

    /** A String is the body's text and a byte array its bytes; any other type is read by a format, or from JSON. */
    public fun <T, E : Any> result(type: TypeRef<T>, errorType: TypeRef<E>): PreparedCall<KyResult<T, E>> =
        PreparedCall(spec) { runForResult(spec, BufferedConsumer.of(type, spec.options), errorType, it) }

    /** Reads by the type, as [result] does. */
    public fun <T> value(type: TypeRef<T>): PreparedCall<T> {
        @Suppress("UNCHECKED_CAST")
        if (type.type() == Response::class.java) return response() as PreparedCall<T>
        return call(BufferedConsumer.of(type, spec.options))
    }

    /** Like [value], but these statuses give null. The options must not throw on them. */
    public fun <T> valueOrNull(type: TypeRef<T>, emptyStatuses: Set<Int>): PreparedCall<T?> {
        val read = BufferedConsumer.of(type, spec.options)
        return call(read.around { if (it.status() in emptyStatuses) null else read.decode(this, it) })
    }

    /** Like [valueOrNull], and empty for an empty body too. */
    public fun optional(type: TypeRef<*>, emptyStatuses: Set<Int>): PreparedCall<Optional<Any>> {
        val read = BufferedConsumer.of(type, spec.options)
        val consumer = read.around { response ->
            val isEmpty = response.status() in emptyStatuses || ResponseMetadata.bodyOf(response).isEmpty()
            Optional.ofNullable(if (isEmpty) null else read.decode(this, response))
        }
        return call(consumer)
    }

    public fun download(target: Path): PreparedCall<Path> =
        PreparedCall(spec, usesFiles = true) { runCall(spec, DownloadConsumer(target), it) }

    public fun chunks(): PreparedStream<ByteArray> = stream(::ChunkConsumer)

    /** The first item is the Response, and nothing is retried after it. The others are byte arrays. */
    public fun responseThenChunks(): PreparedStream<Any> = stream { emit -> ChunkConsumer(emit, emit) }

    public fun lines(): PreparedStream<String> = stream(::LineConsumer)

    public fun <T> jsonLines(type: TypeRef<T>): PreparedStream<T> = stream { JsonLineConsumer(type, it) }

    public fun <T> jsonArray(type: TypeRef<T>, path: List<String>): PreparedStream<T> {
        val steps = ArrayPath(path)
        return stream { JsonArrayConsumer(type, steps, it) }
    }

    public fun events(): PreparedStream<ServerEvent<String>> = stream { EventConsumer(null, it) }

    public fun <T> events(type: TypeRef<T>): PreparedStream<ServerEvent<T>> =
        stream { emit -> EventConsumer(type.takeUnless { it.type() == String::class.java }, emit) }

    public fun <P : Any, T : Any> pages(pagination: Pagination<P, T>): PreparedStream<T> =
        PreparedStream(spec) { caller, emit -> Pages(spec, PageRules.of(pagination), caller).collect(emit) }

    /** Runs the block once the head has arrived. The call ends with the block, at the latest. */
    public fun <T> open(block: suspend (OpenCall) -> T): PreparedCall<T> =
        PreparedCall(spec) { caller -> runOpen(spec, caller, block) }

    /** Like [open], with a scope that lasts until the block's stage completes. The block itself may block. */
    public fun <T> startOpen(block: Function<OpenCall, out CompletionStage<T>>): CompletableFuture<T> {
        val caller = CallerSnapshot(spec)
        return CallFuture.start(caller.ownScope()) { runOpen(spec, caller) { block.applyAndAwait(it) } }
    }

    /** Waits for the head. */
    public fun blockingOpen(): BlockingOpenCall = BlockingOpenCall(spec)

    private fun <T> call(consumer: ResponseConsumer<T>) = PreparedCall(spec) { runCall(spec, consumer, it) }

    private fun <T> stream(consumer: (suspend (T) -> Unit) -> ResponseConsumer<Unit>): PreparedStream<T> =
        PreparedStream(spec) { caller, emit -> runCall(spec, consumer(emit), caller) }
}
