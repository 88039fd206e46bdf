package dev.kyjvm.internal.bridge

import dev.kyjvm.KyClient
import dev.kyjvm.KyException
import dev.kyjvm.Options
import dev.kyjvm.internal.call.CallSpec
import dev.kyjvm.internal.call.CallerSnapshot
import dev.kyjvm.internal.coroutines.CallFuture
import dev.kyjvm.internal.coroutines.awaitShared
import dev.kyjvm.internal.coroutines.batchingThreads
import dev.kyjvm.internal.coroutines.javaThreads
import dev.kyjvm.internal.coroutines.runJavaHook
import dev.kyjvm.internal.coroutines.scoped
import dev.kyjvm.internal.format.url.WebSocketUrls
import dev.kyjvm.internal.pipeline.runCall
import dev.kyjvm.internal.read.websocket.Hold
import dev.kyjvm.internal.read.websocket.Session
import dev.kyjvm.internal.read.websocket.WebSocketConsumer
import dev.kyjvm.json.JsonCodec
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import java.util.concurrent.CompletableFuture
import java.util.function.BiConsumer
import java.util.function.Function
import kotlin.coroutines.ContinuationInterceptor

/** A WebSocket that is ready to be opened, any number of times. */
public class PreparedWebSocket(client: KyClient, url: String, options: Options, moduleCodec: JsonCodec) {
    private val spec = CallSpec(client, "GET", WebSocketUrls.asHttp(url), options, moduleCodec)

    /** Opens it for the block. The block's end closes it, and its failure or cancellation aborts it. */
    public suspend fun <T> use(
        onReconnect: (suspend (OpenWebSocket, KyException) -> Unit)?,
        block: suspend (OpenWebSocket) -> T,
    ): T {
        val caller = CallerSnapshot(spec)
        return withDispatcher {
            scoped {
                val socket = launchIn(this, caller, onReconnect)
                try {
                    socket.session.opened.awaitShared()
                    block(socket).also { socket.finish() }
                } finally {
                    socket.abort()
                }
            }
        }
    }

    /** Opens it for Java, and gives what [wrap] makes of it. The handler may block. */
    public fun <S> start(
        onReconnect: BiConsumer<OpenWebSocket, KyException>?,
        wrap: Function<OpenWebSocket, S>,
    ): CompletableFuture<S> {
        val caller = CallerSnapshot(spec)
        val scope = caller.ownScope()
        val handler: (suspend (OpenWebSocket, KyException) -> Unit)? =
            onReconnect?.let { { socket, loss -> runJavaHandler { onReconnect.accept(socket, loss) } } }
        val socket = launchIn(CoroutineScope(scope.coroutineContext + batchingThreads), caller, handler)
        val opening = CallFuture.start(scope) {
            socket.session.opened.awaitShared()
            wrap.apply(socket)
        }
        // A future that was cancelled or completed from outside has given the socket to nobody.
        opening.whenComplete { _, failure -> if (failure != null) socket.abort() }
        return opening
    }

    @OptIn(ExperimentalCoroutinesApi::class)
    private fun launchIn(
        scope: CoroutineScope,
        caller: CallerSnapshot,
        onReconnect: (suspend (OpenWebSocket, KyException) -> Unit)?,
    ): OpenWebSocket {
        val session = Session()
        val socket = OpenWebSocket(spec, caller, session, ownHold = null)
        val consumer =
            WebSocketConsumer(session, onReconnect?.let { { hold, loss -> onReconnect(socket.under(hold), loss) } })
        // ATOMIC, so that a session that is aborted before it starts still ends.
        val job = scope.launch(caller.carried, CoroutineStart.ATOMIC) {
            runCatching { runCall(spec, consumer, caller) }.fold(session::end, session::fail)
        }
        session.job.complete(job)
        return socket
    }

    /** The handler runs on another thread than this coroutine, and its hold goes with it. */
    private suspend fun runJavaHandler(handler: () -> Unit) {
        val hold = Hold.CURRENT.get()
        runJavaHook {
            Hold.CURRENT.set(hold)
            try {
                handler()
            } finally {
                Hold.CURRENT.remove()
            }
        }
    }

    /** Without a dispatcher, as in `suspend fun main`, the block would run on the thread that reads or writes for it. */
    private suspend fun <T> withDispatcher(block: suspend () -> T): T {
        val dispatcher = currentCoroutineContext()[ContinuationInterceptor]
        val hasOne = (dispatcher != null && dispatcher !== Dispatchers.Unconfined) || spec.options.scheduler() != null
        return if (hasOne) block() else withContext(javaThreads) { runCatching { block() } }.getOrThrow()
    }
}
