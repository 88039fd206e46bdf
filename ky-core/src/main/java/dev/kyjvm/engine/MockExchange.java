package dev.kyjvm.engine;

import dev.kyjvm.http.Body;
import dev.kyjvm.http.ByteSource;
import dev.kyjvm.http.NetworkPhase;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.address.AddressRules;
import dev.kyjvm.internal.engine.common.BrokenReply;
import dev.kyjvm.internal.format.bytes.ByteCollector;
import dev.kyjvm.internal.format.url.Hosts;
import java.io.IOException;
import java.net.ConnectException;
import java.net.UnknownHostException;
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
        try {
            askResolver();
        } catch (IOException failure) {
            head.completeExceptionally(failure);
            return;
        }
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

    /** The JVM's resolver would need a network, so of its names only localhost is judged (RFC 6761, 6.3). */
    private void askResolver() throws IOException {
        if (!(wire.dns() instanceof AddressRules rules)) {
            return;
        }
        String host = wire.url().host();
        if (Hosts.isAddress(host)) {
            rules.lookUp(host);
        } else if (!rules.leavesToSystem(host)) {
            wire.trace().lookingUp();
            rules.lookUp(host);
            if (!wire.trace().sendingUnobserved()) {
                throw BrokenReply.givenUp();
            }
        } else if (Hosts.isOrIsUnder(Hosts.withoutRootDot(host), "localhost")) {
            rules.lookUp("127.0.0.1");
        }
    }

    private void failHead(@Nullable IOException failure) {
        boolean isUnsent = failure instanceof UnknownHostException || failure instanceof ConnectException;
        if (isUnsent && wire.trace().sendingUnobserved()) {
            wire.trace().failedIn(failure instanceof ConnectException ? NetworkPhase.CONNECT : NetworkPhase.DNS, false);
        }
        head.completeExceptionally(failure);
    }

    private void answer(Request request, Function<Request, MockReply> server) {
        try {
            MockReply chosen = server.apply(request);
            reply = chosen;
            after(chosen.delay, () -> {
                if (chosen.head == null) {
                    failHead(chosen.failure);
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
