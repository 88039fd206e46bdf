package dev.kyjvm.internal.engine.cio;

import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.engine.WebSocketExchange;
import dev.kyjvm.internal.engine.common.ForwardingWebSocket;
import dev.kyjvm.internal.threads.Workers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An engine that is chosen at its first request, on a worker, since choosing loads too much for the caller's thread.
 */
final class LazyEngine implements Engine {
    private final Supplier<Engine> choice;
    private final CompletableFuture<Engine> chosen = new CompletableFuture<>();
    private boolean choosing;
    private volatile boolean closed;

    LazyEngine(Supplier<Engine> choice) {
        this.choice = choice;
    }

    @Override
    public Exchange open(EngineRequest request) {
        Engine engine = chosenAlready();
        return engine == null ? new PendingExchange(later -> later.open(request)) : engine.open(request);
    }

    @Override
    public WebSocketExchange openWebSocket(EngineRequest request) {
        Engine engine = chosenAlready();
        return engine == null
                ? new PendingExchange(later -> later.openWebSocket(request))
                : engine.openWebSocket(request);
    }

    @Override
    public void close() {
        closed = true;
        var unused = chosen.thenAccept(Engine::close);
    }

    /** Null if the choice is still to be made, which this starts. */
    private @Nullable Engine chosenAlready() {
        if (closed) {
            throw new IllegalStateException("This engine is closed: create a new one");
        }
        if (chosen.isDone() && !chosen.isCompletedExceptionally()) {
            return chosen.join();
        }
        startChoosing();
        return null;
    }

    private synchronized void startChoosing() {
        if (!choosing) {
            choosing = true;
            Workers.POOL.execute(() -> {
                try {
                    chosen.complete(choice.get());
                } catch (Throwable failure) {
                    chosen.completeExceptionally(failure);
                }
            });
        }
    }

    /** An exchange that is opened once the engine is chosen. */
    private final class PendingExchange implements ForwardingWebSocket {
        private final CompletableFuture<ResponseHead> head = new CompletableFuture<>();
        private @Nullable Exchange opened;

        PendingExchange(Function<Engine, Exchange> opener) {
            var unused = chosen.whenComplete((engine, failure) -> {
                if (failure == null) {
                    openOn(engine, opener);
                } else {
                    // Each call gets its own exception, since it may add suppressed ones to it.
                    head.completeExceptionally(new IllegalStateException(failure.getMessage(), failure));
                }
            });
        }

        @Override
        public CompletableFuture<ResponseHead> head() {
            return head;
        }

        @Override
        public CompletableFuture<@Nullable ByteBuffer> read() {
            Exchange exchange = opened();
            if (exchange != null) {
                return exchange.read();
            }
            CompletableFuture<@Nullable ByteBuffer> failed = new CompletableFuture<>();
            failed.completeExceptionally(new IOException("the exchange has no reply"));
            return failed;
        }

        @Override
        public Exchange delegate() {
            return Objects.requireNonNull(opened());
        }

        @Override
        public boolean provesEnd() {
            Exchange exchange = opened();
            return exchange != null && exchange.provesEnd();
        }

        @Override
        public void timedOut() {
            Exchange exchange = opened();
            if (exchange != null) {
                exchange.timedOut();
            }
        }

        @Override
        public void close() {
            head.completeExceptionally(new IOException("the exchange was closed"));
            Exchange exchange = opened();
            if (exchange != null) {
                exchange.close();
            }
        }

        private synchronized @Nullable Exchange opened() {
            return opened;
        }

        private synchronized void openOn(Engine engine, Function<Engine, Exchange> opener) {
            if (closed || head.isDone()) {
                close();
                return;
            }
            try {
                opened = opener.apply(engine);
                var unused = opened.head().whenComplete((received, failure) -> {
                    if (failure == null) {
                        head.complete(received);
                    } else {
                        head.completeExceptionally(failure);
                    }
                });
            } catch (RuntimeException refusal) {
                head.completeExceptionally(refusal);
            }
        }
    }
}
