package dev.kyjvm.internal.engine.okhttp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.MessageTooLargeException;
import dev.kyjvm.engine.WebSocketFrame;
import dev.kyjvm.engine.WebSocketFrame.Kind;
import dev.kyjvm.internal.engine.common.BrokenReply;
import dev.kyjvm.internal.engine.common.ByteEscapes;
import dev.kyjvm.internal.engine.common.ListenedWebSocket;
import dev.kyjvm.internal.engine.common.OpenExchanges;
import dev.kyjvm.internal.threads.RealTime;
import dev.kyjvm.internal.threads.Workers;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import okhttp3.ConnectionPool;
import okhttp3.Dispatcher;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import okio.BufferedSource;
import okio.ByteString;
import org.jspecify.annotations.Nullable;

/** A WebSocket of OkHttp. That library reads on a thread of its own, which waits here until a frame is wanted. */
final class OkHttpWebSocket extends ListenedWebSocket {
    private static final long LONGEST_REFUSAL = 1024 * 1024;

    /** OkHttp closes the WebSocket when its queue would hold more. */
    private static final int MOST_MIB_IN_QUEUE = 16;

    private static final int SMALL_QUEUE = 256 * 1024;
    private static final long LONGEST_PAUSE_MILLIS = 32;

    private final EngineRequest request;
    private final Semaphore demand = new Semaphore(0);
    private final CompletableFuture<WebSocket> created = new CompletableFuture<>();

    OkHttpWebSocket(EngineRequest request, OpenExchanges exchanges) {
        super(exchanges);
        this.request = request;
    }

    /** On a worker, since making a client may read the trust store. */
    void start(OkHttpAdapter adapter) {
        Workers.POOL.execute(() -> {
            try {
                ByteEscapes.Encoder values = new ByteEscapes.Encoder();
                Request handshake = OkHttpRequests.requestOf(request, adapter.urls, null, values)
                        .build();
                if (values.hasEscaped()) {
                    throw new IllegalArgumentException(
                            request + ": OkHttp cannot open a WebSocket with a header that is not UTF-8");
                }
                created.complete(clientOf(adapter).newWebSocket(handshake, new Listener()));
            } catch (Throwable failure) {
                head().completeExceptionally(failure);
            }
        });
    }

    @Override
    public boolean pingsByItself() {
        return true;
    }

    @Override
    public CompletableFuture<?> send(WebSocketFrame frame) {
        if (frame.payload().length > MOST_MIB_IN_QUEUE * 1024 * 1024) {
            throw new IllegalArgumentException(
                    request + ": OkHttp cannot send a message of more than " + MOST_MIB_IN_QUEUE + " MiB");
        }
        CompletableFuture<Boolean> sent = newSend();
        var unused = created.thenAccept(socket -> sendWhenThereIsRoom(socket, frame, sent, 1));
        return sent;
    }

    @Override
    protected void onDemand() {
        demand.release();
    }

    @Override
    protected void abort() {
        demand.release();
        // Closing a TLS connection writes to the network.
        var unused = created.thenAcceptAsync(WebSocket::cancel, Workers.POOL);
    }

    private OkHttpClient clientOf(OkHttpAdapter adapter) {
        Duration interval = request.pingInterval();
        return adapter.clientFor(request, false)
                .newBuilder()
                // A shared dispatcher would count the WebSocket among its 64 calls, and keep the JVM running.
                .dispatcher(new Dispatcher(Workers.POOL))
                .connectionPool(new ConnectionPool(0, 1, TimeUnit.SECONDS))
                .pingInterval(interval == null ? 0 : Math.max(1, interval.toMillis()), TimeUnit.MILLISECONDS)
                // OkHttp would inflate a compressed message whatever its size.
                .addInterceptor(chain -> chain.proceed(chain.request()
                        .newBuilder()
                        .removeHeader("Sec-WebSocket-Extensions")
                        .build()))
                .addInterceptor(new WebSocketTracer(request))
                .build();
    }

    /** OkHttp does not say when it has written a message, so its queue is polled. */
    private void sendWhenThereIsRoom(
            WebSocket socket, WebSocketFrame frame, CompletableFuture<Boolean> sent, long pause) {
        long queued = socket.queueSize();
        if (hasFailed()) {
            sent.completeExceptionally(BrokenReply.lostWebSocket());
        } else if (queued > 0 && (frame.kind() == Kind.CLOSE || queued + frame.payload().length > SMALL_QUEUE)) {
            long next = Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
            var unused = RealTime.INSTANCE.schedule(
                    Duration.ofMillis(pause),
                    () -> Workers.POOL.execute(() -> sendWhenThereIsRoom(socket, frame, sent, next)));
        } else if (enqueue(socket, frame)) {
            sent.complete(true);
        } else {
            sent.completeExceptionally(BrokenReply.lostWebSocket());
        }
    }

    private static boolean enqueue(WebSocket socket, WebSocketFrame frame) {
        return switch (frame.kind()) {
            case TEXT -> socket.send(new String(frame.payload(), UTF_8));
            case BINARY -> socket.send(ByteString.of(frame.payload()));
            case CLOSE -> socket.close(codeOf(frame), reasonOf(frame));
            case PING, PONG -> throw new IllegalArgumentException("OkHttp sends pings and pongs by itself");
        };
    }

    private IOException described(Throwable failure) {
        if (failure instanceof MessageTooLargeException tooLarge) {
            return tooLarge;
        }
        if (head().isDone() && failure instanceof SocketTimeoutException) {
            return new IOException("a ping had no answer in time; pingInterval sets this limit", failure);
        }
        if (head().isDone() && failure instanceof ProtocolException) {
            return BrokenReply.brokenFrame();
        }
        return head().isDone() && failure instanceof EOFException
                ? BrokenReply.lostWebSocket()
                : OkHttpFailures.describe(failure);
    }

    private final class Listener extends WebSocketListener {
        private @Nullable FrameTap tap;

        @Override
        public void onOpen(WebSocket socket, Response response) {
            tap = FrameTap.insertInto(socket, request.maxMessageSize());
            head().complete(OkHttpResponses.headOf(response, ByteEscapes::rawOf));
        }

        @Override
        public void onMessage(WebSocket socket, String text) {
            handOver(WebSocketFrame.of(Kind.TEXT, text.getBytes(UTF_8)));
        }

        @Override
        public void onMessage(WebSocket socket, ByteString bytes) {
            handOver(WebSocketFrame.of(tap != null && tap.isText() ? Kind.TEXT : Kind.BINARY, bytes.toByteArray()));
        }

        @Override
        public void onClosing(WebSocket socket, int code, String reason) {
            if (tap != null && tap.isInsideMessage()) {
                handOver(WebSocketFrame.ofPart(Kind.BINARY, new byte[0]));
            }
            handOver(closeFrame(code, reason));
        }

        @Override
        public void onClosed(WebSocket socket, int code, String reason) {
            fail(BrokenReply.lostWebSocket());
        }

        @Override
        public void onFailure(WebSocket socket, Throwable failure, @Nullable Response refusal) {
            if (failure instanceof AddressGuard.Refusal guarded) {
                head().completeExceptionally(guarded.reason);
            } else if (refusal == null) {
                fail(described(failure));
            } else if (refusal.code() == 101) {
                fail(BrokenReply.wrongHandshake());
            } else {
                head().complete(OkHttpResponses.headOf(refusal, ByteEscapes::rawOf));
                readRefusal(Objects.requireNonNull(refusal.body()).source());
            }
        }

        /** OkHttp closes the body when the listener returns. */
        private void readRefusal(BufferedSource body) {
            IOException cut;
            try {
                cut = body.request(LONGEST_REFUSAL) ? new BrokenReply("the refusal is too long") : null;
            } catch (IOException failure) {
                cut = failure;
            }
            endRefusal(body.getBuffer().readByteArray(), cut);
        }

        private void handOver(WebSocketFrame frame) {
            Duration interval = request.pingInterval();
            long patience = interval == null ? Long.MAX_VALUE : interval.toNanos() / 2;
            try {
                do {
                    if (tap != null) {
                        tap.excuseMissingPong();
                    }
                } while (!hasFailed() && !demand.tryAcquire(patience, TimeUnit.NANOSECONDS));
                deliver(frame);
            } catch (InterruptedException interrupt) {
                Thread.currentThread().interrupt();
                fail(new IOException("OkHttp's reading thread was interrupted"));
            }
        }
    }
}
