package dev.kyjvm.internal.coroutines

import dev.kyjvm.http.ByteSource
import dev.kyjvm.internal.context.CallerContext
import dev.kyjvm.internal.format.bytes.Buffers
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import java.nio.ByteBuffer
import java.util.concurrent.CompletableFuture

/** A flow that is collected on worker threads, one chunk for each read. */
internal class FlowSource(chunks: Flow<ByteArray>) : ByteSource {
    private val reads = Channel<CompletableFuture<ByteBuffer?>>(Channel.UNLIMITED)
    private val collector = CoroutineScope(javaThreads).launch(start = CoroutineStart.LAZY) {
        withContext(CarriedContext(callers)) { serve(chunks) }
    }

    @Volatile private var callers = CallerContext.current()

    private suspend fun serve(chunks: Flow<ByteArray>) {
        var pending = reads.receive()
        val end = runCatching {
            chunks.collect { chunk ->
                pending.complete(ByteBuffer.wrap(chunk))
                pending = reads.receive()
            }
        }
        while (true) {
            end.fold({ pending.complete(null) }, pending::completeExceptionally)
            pending = reads.receive()
        }
    }

    override fun read(): CompletableFuture<ByteBuffer?> = CompletableFuture<ByteBuffer?>().also { read ->
        callers = CallerContext.current()
        reads.trySend(read)
        collector.start()
    }

    override fun close() = collector.cancel()
}

internal fun ByteSource.asFlow(): Flow<ByteArray> = flow {
    while (true) {
        val chunk = read().awaitShared() ?: break
        emit(Buffers.copy(chunk))
    }
}
