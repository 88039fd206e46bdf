package dev.kyjvm.engine;

import dev.kyjvm.http.Body;
import dev.kyjvm.http.ByteSource;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.format.bytes.ByteCollector;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a request's body to its end, then plays a reply. */
final class MockExchange implements Exchange {
    private final CompletableFuture<ResponseHead> head = new CompletableFuture<>();
    private final AtomicBoolean closed = new AtomicBoolean();
    private final EngineRequest wire;
    private final Runnable onClose;
    private volatile Scheduler.@Nullable Ticket waiting;
    private volatile @Nullable MockReply reply;
    private int nextChunk;

    MockExchange(EngineRequest wire, Runnable onClose) {
        this.wire = wire;
        this.onClose = onClose;
    }

    void start(Function<Request, MockReply> server) {
        Request request = Request.of(wire.method(), wire.url()).withHeaders(wire.headers());
        ByteSource body = wire.body();
        if (body == null) {
            answer(request, server);
            return;
        }
        drain(body, new ByteCollector(Integer.MAX_VALUE))
                .thenAccept(bytes -> answer(request.withBody(Body.of(bytes)), server))
                .exceptionally(failure -> {
                    head.completeExceptionally(failure);
                    return null;
                });
    }

    @Override
    public CompletableFuture<ResponseHead> head() {
        return head;
    }

    @Override
    public CompletableFuture<@Nullable ByteBuffer> read() {
        CompletableFuture<@Nullable ByteBuffer> next = new CompletableFuture<>();
        MockReply playing = Objects.requireNonNull(reply);
        if (nextChunk < playing.chunks.size() && !wire.method().equals("HEAD")) {
            ByteBuffer chunk = ByteBuffer.wrap(playing.chunks.get(nextChunk++)).asReadOnlyBuffer();
            after(playing.gap, () -> next.complete(chunk));
        } else if (playing.failure != null) {
            next.completeExceptionally(playing.failure);
        } else if (!playing.stalls) {
            next.complete(null);
        }
        return next;
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            Scheduler.Ticket pending = waiting;
            if (pending != null) {
                pending.cancel();
            }
            onClose.run();
        }
    }

    private void answer(Request request, Function<Request, MockReply> server) {
        try {
            MockReply chosen = server.apply(request);
            reply = chosen;
            after(chosen.delay, () -> {
                if (chosen.head == null) {
                    head.completeExceptionally(chosen.failure);
                } else {
                    head.complete(chosen.head);
                }
            });
        } catch (Throwable failure) {
            head.completeExceptionally(failure);
        }
    }

    private void after(Duration delay, Runnable step) {
        if (delay.isZero()) {
            step.run();
        } else {
            waiting = wire.scheduler().schedule(delay, step);
        }
    }

    private static CompletableFuture<byte[]> drain(ByteSource body, ByteCollector bytes) {
        CompletableFuture<@Nullable ByteBuffer> next = body.read();
        // Chunks that are ready are taken in a loop, since a callback for each would overflow the stack.
        while (next.isDone() && !next.isCompletedExceptionally()) {
            if (!append(next.join(), bytes)) {
                return CompletableFuture.completedFuture(bytes.take());
            }
            next = body.read();
        }
        return next.thenCompose(
                chunk -> append(chunk, bytes) ? drain(body, bytes) : CompletableFuture.completedFuture(bytes.take()));
    }

    private static boolean append(@Nullable ByteBuffer chunk, ByteCollector bytes) {
        return chunk != null && bytes.add(chunk);
    }
}
