package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.engine.BlockingExchange;
import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.internal.context.CallerContext;
import dev.kyjvm.internal.engine.common.BrokenReply;
import dev.kyjvm.internal.engine.common.Failures;
import dev.kyjvm.internal.engine.common.Liveness;
import dev.kyjvm.internal.engine.common.OpenExchanges;
import dev.kyjvm.internal.threads.Workers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/**
 * One request on OkHttp's blocking API, which bypasses OkHttp's own queue of calls. The methods that return a future
 * run the blocking ones on a worker thread.
 */
class OkHttpExchange implements Exchange {
    private final EngineRequest request;
    private final OpenExchanges exchanges;
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    private final RequestSender sender;

    private @Nullable CompletableFuture<ResponseHead> head;
    private volatile @Nullable ResponseBodyReader body;

    OkHttpExchange(EngineRequest request, OkHttpAdapter adapter, OpenExchanges exchanges) {
        this.request = request;
        this.exchanges = exchanges;
        sender = new RequestSender(request, adapter, closed);
    }

    /** Offers the blocking methods to the library, for a request on which a close or an interrupt ends every wait. */
    static final class Interruptible extends OkHttpExchange implements BlockingExchange {
        Interruptible(EngineRequest request, OkHttpAdapter adapter, OpenExchanges exchanges) {
            super(request, adapter, exchanges);
        }
    }

    public ResponseHead awaitHead(boolean isCallersThread) throws IOException {
        AbortableDns.CLOSED.set(closed);
        try {
            return receive(sender.send(isCallersThread));
        } catch (IOException failure) {
            throw OkHttpFailures.describe(failure);
        } catch (Exception failure) {
            // Kotlin code throws this without declaring it.
            if (failure instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            if (isOutOfStep(failure)) {
                throw new BrokenReply("OkHttp 4 cannot read more than one 1xx reply before the answer; use OkHttp 5");
            }
            throw failure;
        } finally {
            AbortableDns.CLOSED.set(null);
            if (closed.isDone()) {
                Workers.POOL.execute(this::release);
            }
        }
    }

    private ResponseHead receive(Response response) throws IOException {
        // Set first, so that a close releases the response even if its head is refused.
        ResponseBodyReader reader = new ResponseBodyReader(response, closed);
        body = reader;
        reportLiveness(Liveness.Waiter::heard);
        ResponseHead received =
                OkHttpResponses.headOf(response, Objects.requireNonNull(sender.latest()).connection::rawOf);
        reader.expect(BrokenReply.promisedLength(request.method(), received));
        return received;
    }

    /** OkHttp 4 takes a second 1xx reply for the answer, and then fails a check of its own. */
    private static boolean isOutOfStep(Exception failure) {
        StackTraceElement[] stack = failure.getStackTrace();
        return failure instanceof IllegalStateException
                && stack.length > 0
                && stack[0].getClassName().startsWith("okhttp3.internal.http1.");
    }

    /** Sending starts here, so that a caller can choose awaitHead instead. */
    @Override
    public synchronized CompletableFuture<ResponseHead> head() {
        if (head == null) {
            CompletableFuture<ResponseHead> started = new CompletableFuture<>();
            head = started;
            var unused = closed.thenRun(() -> {
                if (!started.isDone()) {
                    started.completeExceptionally(new IOException("the exchange was closed"));
                }
            });
            // The interceptors of a shared client are the user's code.
            CallerContext.current().workers().execute(() -> {
                try {
                    started.complete(awaitHead(false));
                } catch (Throwable failure) {
                    started.completeExceptionally(failure);
                }
            });
        }
        return head;
    }

    @Override
    public boolean hasEnded() {
        ResponseBodyReader reader = body;
        return reader != null && reader.hasEnded();
    }

    public @Nullable ByteBuffer awaitChunk() throws IOException {
        try {
            if (hasEnded()) {
                return null;
            }
            reportLiveness(Liveness.Waiter::waits);
            ByteBuffer chunk = Objects.requireNonNull(body).read();
            reportLiveness(Liveness.Waiter::heard);
            return chunk;
        } catch (IOException | RuntimeException failure) {
            throw Failures.describe("OkHttp", failure);
        }
    }

    @Override
    public CompletableFuture<@Nullable ByteBuffer> read() {
        CompletableFuture<@Nullable ByteBuffer> chunk = new CompletableFuture<>();
        if (hasEnded()) {
            chunk.complete(null);
            return chunk;
        }
        Workers.POOL.execute(() -> {
            try {
                chunk.complete(awaitChunk());
            } catch (Throwable failure) {
                chunk.completeExceptionally(failure);
            }
        });
        return chunk;
    }

    @Override
    public void close() {
        if (!closed.complete(true)) {
            return;
        }
        exchanges.remove(this);
        RequestSender.Transmission transmission = sender.latest();
        if (transmission == null) {
            return;
        }
        if (!hasEnded()) {
            reportLiveness(Liveness.Waiter::closed);
            transmission.call.cancel();
            Workers.POOL.execute(this::release);
        }
        transmission.connection.leave();
    }

    @Override
    public void timedOut() {
        reportLiveness(Liveness.Waiter::timedOut);
    }

    private void reportLiveness(Consumer<Liveness.Waiter> event) {
        RequestSender.Transmission transmission = sender.latest();
        if (transmission != null) {
            transmission.connection.reportLiveness(event);
        }
    }

    private void release() {
        ResponseBodyReader reader = body;
        if (reader != null) {
            reader.release();
        }
    }
}
