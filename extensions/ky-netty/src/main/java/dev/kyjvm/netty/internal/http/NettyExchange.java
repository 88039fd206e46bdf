package dev.kyjvm.netty.internal.http;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.ExchangeTrace;
import dev.kyjvm.engine.ResponseHead;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where the caller's threads and the event loop meet. Futures are completed outside its lock. */
public final class NettyExchange implements Exchange {
    final EngineRequest request;

    private final Consumer<NettyExchange> leaveQueue;
    private final CompletableFuture<ResponseHead> head = new CompletableFuture<>();
    private final BodyBuffer body = new BodyBuffer();
    private @Nullable Transfer transfer;
    private @Nullable CompletableFuture<@Nullable ByteBuffer> pendingRead;
    private @Nullable IOException failure;
    private boolean isWhole;
    private boolean isFull;
    private boolean isClosed;
    private long waitingSince;

    /** @param leaveQueue is called if the exchange is closed before it has a connection */
    public NettyExchange(EngineRequest request, Consumer<NettyExchange> leaveQueue) {
        this.request = request;
        this.leaveQueue = leaveQueue;
    }

    @Override
    public CompletableFuture<ResponseHead> head() {
        return head;
    }

    @Override
    @SuppressWarnings("NullAway") // The compiler of JDK 17 hides the @Nullable of a type argument in another jar.
    public synchronized CompletableFuture<@Nullable ByteBuffer> read() {
        CompletableFuture<@Nullable ByteBuffer> read = new CompletableFuture<>();
        body.recycle();
        if (!body.isEmpty() || isWhole) {
            read.complete(take());
        } else if (failure != null) {
            read.completeExceptionally(failure);
        } else {
            pendingRead = read;
            waitingSince = System.nanoTime();
        }
        return read;
    }

    @Override
    public synchronized boolean hasEnded() {
        return isWhole && body.isEmpty();
    }

    @Override
    public void timedOut() {
        Transfer started;
        long since;
        synchronized (this) {
            started = transfer;
            since = waitingSince;
        }
        if (started != null) {
            started.connection.timedOut(since);
        }
    }

    @Override
    public void close() {
        stopTransfer();
        synchronized (this) {
            // A reader on another thread must not take the loss of the rest for the end.
            if (isWhole && !body.isEmpty()) {
                isWhole = false;
                failure = closed();
            }
            body.discard();
        }
    }

    private static IOException closed() {
        return new BrokenExchange("the exchange was closed");
    }

    private void stopTransfer() {
        Transfer started;
        boolean wasWaiting;
        long since;
        synchronized (this) {
            if (isClosed || isWhole || failure != null) {
                return;
            }
            isClosed = true;
            started = transfer;
            wasWaiting = !head.isDone() || pendingRead != null;
            since = waitingSince;
        }
        IOException closed = closed();
        fail(closed);
        if (started == null) {
            leaveQueue.accept(this);
            return;
        }
        started.onLoop(() -> {
            if (wasWaiting) {
                started.connection.cancelled(since);
            }
            started.fail(closed);
        });
    }

    /** The reader first gets the bytes that have arrived. A failure after the end, or after another, is ignored. */
    public void fail(IOException cause) {
        CompletableFuture<@Nullable ByteBuffer> read = null;
        synchronized (this) {
            if (isWhole || failure != null) {
                return;
            }
            failure = cause;
            if (body.isEmpty()) {
                read = pendingRead;
                pendingRead = null;
            }
        }
        head.completeExceptionally(cause);
        if (read == null) {
            wakeReader();
        } else {
            read.completeExceptionally(cause);
        }
    }

    /** No connection came about. A mistake in the settings is no failure of the network, and stays as it is. */
    public void failToDial(Throwable thrown) {
        Throwable cause = Failures.unwrapped(thrown);
        if (cause instanceof IllegalArgumentException || cause instanceof IllegalStateException) {
            head.completeExceptionally(cause);
        } else {
            fail(Failures.describe(cause));
        }
    }

    public ExchangeTrace trace() {
        return request.trace();
    }

    public synchronized boolean isClosed() {
        return isClosed;
    }

    /** False if the exchange was closed, and so must not be sent. */
    synchronized boolean begin(Transfer starting) {
        if (!isClosed) {
            transfer = starting;
            waitingSince = System.nanoTime();
        }
        return !isClosed;
    }

    /** Returns whether the transfer must pause, until it is told to resume. */
    synchronized boolean add(ByteBuf bytes, long announced) {
        if (failure == null) {
            body.add(bytes, announced);
            isFull |= body.isFull();
        }
        return isFull;
    }

    /** Shows the caller what has arrived. */
    void publish(ResponseHead arrived) {
        wakeReader();
        head.complete(arrived);
    }

    void finish(ResponseHead arrived) {
        synchronized (this) {
            isWhole = failure == null;
        }
        publish(arrived);
    }

    private void wakeReader() {
        CompletableFuture<@Nullable ByteBuffer> read;
        ByteBuffer chunk;
        synchronized (this) {
            read = pendingRead;
            if (read == null || (body.isEmpty() && !isWhole)) {
                return;
            }
            pendingRead = null;
            chunk = take();
        }
        read.complete(chunk);
    }

    private @Nullable ByteBuffer take() {
        ByteBuffer chunk = body.take();
        if (isFull && body.isHalfEmpty() && transfer != null) {
            isFull = false;
            transfer.onLoop(transfer::resume);
        }
        return chunk;
    }
}
