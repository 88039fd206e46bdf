package dev.kyjvm.internal.engine.common;

import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.engine.WebSocketExchange;
import dev.kyjvm.engine.WebSocketFrame;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A WebSocket of a library that reports to a listener. The subclass hands a frame over only when one is asked for. */
public abstract class ListenedWebSocket implements WebSocketExchange {
    private static final int NO_CODE = 1005;

    private final CompletableFuture<ResponseHead> head = new CompletableFuture<>();
    private final CompletableFuture<@Nullable ByteBuffer> refusal = new CompletableFuture<>();
    private final OpenExchanges exchanges;
    private boolean wasRefusalRead;
    private @Nullable CompletableFuture<WebSocketFrame> asked;
    private @Nullable IOException failure;
    private volatile CompletableFuture<?> sending = CompletableFuture.completedFuture(true);
    private volatile boolean isClosed;

    protected ListenedWebSocket(OpenExchanges exchanges) {
        this.exchanges = exchanges;
    }

    /** The next frame is wanted. */
    protected abstract void onDemand();

    /** Drops the connection, or the attempt to make it. */
    protected abstract void abort();

    @Override
    public final CompletableFuture<ResponseHead> head() {
        return head;
    }

    @Override
    public final synchronized CompletableFuture<@Nullable ByteBuffer> read() {
        if (!wasRefusalRead) {
            wasRefusalRead = true;
            return refusal;
        }
        CompletableFuture<@Nullable ByteBuffer> end = new CompletableFuture<>();
        if (failure == null) {
            end.complete(null);
        } else {
            end.completeExceptionally(failure);
        }
        return end;
    }

    @Override
    public final CompletableFuture<WebSocketFrame> receive() {
        CompletableFuture<WebSocketFrame> frame = new CompletableFuture<>();
        synchronized (this) {
            if (failure != null) {
                frame.completeExceptionally(failure);
                return frame;
            }
            asked = frame;
        }
        onDemand();
        return frame;
    }

    @Override
    public final void close() {
        exchanges.remove(this);
        isClosed = true;
        fail(closed());
        sending.completeExceptionally(closed());
        abort();
    }

    /** Gives the body of a refusal, and why the rest of it is missing, if it is. */
    protected final void endRefusal(byte[] body, @Nullable IOException cut) {
        synchronized (this) {
            failure = failure == null ? cut : failure;
        }
        refusal.complete(ByteBuffer.wrap(body));
    }

    protected final synchronized boolean hasFailed() {
        return failure != null;
    }

    protected final void deliver(WebSocketFrame frame) {
        CompletableFuture<WebSocketFrame> taker = takeAsked();
        if (taker != null) {
            taker.complete(frame);
        }
    }

    /** A future for one send, which a close fails. */
    protected final CompletableFuture<Boolean> newSend() {
        CompletableFuture<Boolean> sent = new CompletableFuture<>();
        sending = sent;
        if (isClosed) {
            sent.completeExceptionally(closed());
        }
        return sent;
    }

    /** Fails the handshake and the receiving. Only the first failure counts. */
    protected final void fail(IOException cause) {
        synchronized (this) {
            if (failure != null) {
                return;
            }
            failure = cause;
        }
        head.completeExceptionally(cause);
        refusal.completeExceptionally(cause);
        CompletableFuture<WebSocketFrame> taker = takeAsked();
        if (taker != null) {
            taker.completeExceptionally(cause);
        }
    }

    protected static WebSocketFrame closeFrame(int code, String reason) {
        byte[] words = reason.getBytes(StandardCharsets.UTF_8);
        byte[] payload = code == NO_CODE
                ? new byte[0]
                : ByteBuffer.allocate(2 + words.length)
                        .putShort((short) code)
                        .put(words)
                        .array();
        return WebSocketFrame.of(WebSocketFrame.Kind.CLOSE, payload);
    }

    /** The library always sends a code. */
    protected static int codeOf(WebSocketFrame close) {
        return ByteBuffer.wrap(close.payload()).getShort();
    }

    protected static String reasonOf(WebSocketFrame close) {
        return new String(close.payload(), 2, close.payload().length - 2, StandardCharsets.UTF_8);
    }

    private static IOException closed() {
        return new IOException("the exchange was closed");
    }

    private synchronized @Nullable CompletableFuture<WebSocketFrame> takeAsked() {
        CompletableFuture<WebSocketFrame> taker = asked;
        asked = null;
        return taker;
    }
}
