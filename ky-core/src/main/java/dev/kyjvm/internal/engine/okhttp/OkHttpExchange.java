package dev.kyjvm.internal.engine.okhttp;

import okhttp3.Response;
import dev.kyjvm.engine.BlockingExchange;
import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.engine.UnprocessedRequestException;
import dev.kyjvm.http.Headers;
import dev.kyjvm.internal.context.CallerContext;
import dev.kyjvm.internal.engine.common.BrokenReply;
import dev.kyjvm.internal.engine.common.ByteEscapes;
import dev.kyjvm.internal.engine.common.Failures;
import dev.kyjvm.internal.engine.common.Liveness;
import dev.kyjvm.internal.engine.common.OpenExchanges;
import dev.kyjvm.internal.threads.Workers;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import okhttp3.Call;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import okhttp3.RequestBody;
import okhttp3.internal.http2.ConnectionShutdownException;
import okhttp3.internal.http2.ErrorCode;
import okhttp3.internal.http2.StreamResetException;
import okio.BufferedSource;
import org.jspecify.annotations.Nullable;

/** One request on OkHttp's blocking path, which runs on worker threads and so passes OkHttp's own queue by. */
class OkHttpExchange implements Exchange {
    private static final int MOST_RESENDS = 20;
    private static final int CHUNK_SIZE = 64 * 1024;
    private static final int SEGMENT_SIZE = 8 * 1024;
    private static final long LARGE_BODY = 1024 * 1024;
    private static final long JOINING_NANOS = 1_000_000;

    private final EngineRequest request;
    private final OkHttpAdapter adapter;
    private final OpenExchanges exchanges;
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    /** Held while the response is read or closed, neither of which may overlap the other. */
    private final Object reading = new Object();

    private @Nullable CompletableFuture<ResponseHead> head;
    private @Nullable IOException pendingFailure;
    private volatile @Nullable Call call;
    private volatile okhttp3.@Nullable Response response;
    private volatile boolean ended;
    private byte @Nullable [] buffer;
    private long promised;
    private long received;

    OkHttpExchange(EngineRequest request, OkHttpAdapter adapter, OpenExchanges exchanges) {
        this.request = request;
        this.adapter = adapter;
        this.exchanges = exchanges;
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
            return headOf(send(isCallersThread));
        } catch (IOException failure) {
            throw Failures.describe("OkHttp", failure);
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
        return ended;
    }

    public @Nullable ByteBuffer awaitChunk() throws IOException {
        try {
            if (ended) {
                return null;
            }
            tell(Liveness.Waiter::waits);
            ByteBuffer chunk = readBlocking();
            tell(Liveness.Waiter::heard);
            return chunk;
        } catch (IOException | RuntimeException failure) {
            throw Failures.describe("OkHttp", failure);
        }
    }

    @Override
    public CompletableFuture<@Nullable ByteBuffer> read() {
        CompletableFuture<@Nullable ByteBuffer> chunk = new CompletableFuture<>();
        if (ended) {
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
        Call running = call;
        if (running != null && !ended) {
            tell(Liveness.Waiter::closed);
            running.cancel();
            Workers.POOL.execute(this::release);
        }
        if (running != null) {
            Passage.of(running).leave();
        }
    }

    @Override
    public void timedOut() {
        tell(Liveness.Waiter::timedOut);
    }

    private void tell(Consumer<Liveness.Waiter> event) {
        Call running = call;
        if (running != null) {
            Passage.of(running).tell(event);
        }
    }

    private okhttp3.Response send(boolean isCallersThread) throws IOException {
        RequestBody body = OkHttpRequests.bodyOf(request, closed);
        okhttp3.Request.Builder outgoing = OkHttpRequests.requestOf(request, body);
        boolean hasEscapes = ByteEscapes.areNeeded(request.headers());
        for (int refusals = 0; ; ) {
            OkHttpClient client = adapter.clientFor(request, hasEscapes);
            Passage passage =
                    new Passage(request, hasEscapes, isCallersThread, () -> adapter.avoidConnections(request, client));
            Call next = client.newCall(outgoing.tag(Passage.class, passage).build());
            call = next;
            if (closed.isDone()) {
                next.cancel();
            }
            try {
                okhttp3.Response answer = next.execute();
                response = answer;
                passage.tell(Liveness.Waiter::heard);
                return answer;
            } catch (StaleConnections.Found dropped) {
                // Each of these takes one connection out of the pool, so they come to an end.
            } catch (IOException failure) {
                if (!isUnprocessed(failure) || ++refusals > MOST_RESENDS) {
                    throw failure;
                }
                if (body instanceof SourceBody streamed && !streamed.canBeSent()) {
                    throw new UnprocessedRequestException();
                }
                passage.leave();
            }
        }
    }

    /** HTTP/2 guarantees that the server has not acted on a stream that it refused, or cut off by GOAWAY. */
    private static boolean isUnprocessed(IOException failure) {
        // A write that the refusal has broken off reports only that the stream is closed, and suppresses the reason.
        return failure instanceof ConnectionShutdownException
                || isRefusal(failure)
                || Arrays.stream(failure.getSuppressed()).anyMatch(OkHttpExchange::isRefusal);
    }

    private static boolean isRefusal(Throwable failure) {
        return failure instanceof StreamResetException reset && reset.errorCode == ErrorCode.REFUSED_STREAM;
    }

    private ResponseHead headOf(okhttp3.Response answer) throws IOException {
        List<Map.Entry<String, String>> lines = new ArrayList<>(answer.headers().size());
        Passage passage = Passage.of(Objects.requireNonNull(call));
        for (int i = 0; i < answer.headers().size(); i++) {
            lines.add(new SimpleImmutableEntry<>(
                    answer.headers().name(i), passage.rawOf(answer.headers().value(i))));
        }
        ResponseHead result = ResponseHead.of(answer.code(), answer.message(), Headers.receivedAsLatin1(lines))
                .withProtocol(nameOf(answer.protocol()));
        promised = BrokenReply.promisedLength(request.method(), result);
        if (promised == 0) {
            end(answer);
        }
        return result;
    }

    private @Nullable ByteBuffer readBlocking() throws IOException {
        synchronized (reading) {
            okhttp3.Response answer = Objects.requireNonNull(response);
            if (closed.isDone()) {
                throw new IOException("the exchange was closed");
            }
            if (buffer == null) {
                buffer = new byte[promised < 0 ? CHUNK_SIZE / 4 : (int) Math.min(promised, CHUNK_SIZE)];
            }
            BufferedSource source = Objects.requireNonNull(answer.body()).source();
            int size = fillFurther(source, buffer, fill(source, buffer));
            received += Math.max(0, size);
            if (size < 0 && received < promised) {
                throw BrokenReply.cut(received, promised);
            }
            if (size < 0 || received == promised) {
                end(answer);
            }
            return size < 0 ? null : ByteBuffer.wrap(buffer, 0, size);
        }
    }

    private int fill(BufferedSource source, byte[] target) throws IOException {
        try {
            if (pendingFailure != null) {
                throw pendingFailure;
            }
            return source.read(target);
        } catch (ProtocolException | EOFException failure) {
            boolean cut = failure instanceof EOFException || "unexpected end of stream".equals(failure.getMessage());
            throw cut ? BrokenReply.cut(received, promised) : failure;
        }
    }

    /** OkHttp reads 8 kB at a time. While a large body comes in fast, those are joined, which saves work for each. */
    private int fillFurther(BufferedSource source, byte[] target, int first) {
        int size = first;
        long start = promised < LARGE_BODY ? 0 : System.nanoTime();
        int last = first;
        try {
            while (promised >= LARGE_BODY
                    && last == SEGMENT_SIZE
                    && size < target.length
                    && System.nanoTime() - start < JOINING_NANOS) {
                last = source.read(target, size, target.length - size);
                size += Math.max(0, last);
            }
        } catch (IOException failure) {
            pendingFailure = failure;
        }
        return size;
    }

    private void end(okhttp3.Response answer) {
        if (Passage.isShared(answer.protocol())) {
            // Closing may write to the connection, which a thread that can be interrupted must not do.
            Workers.POOL.execute(answer::close);
        } else {
            answer.close();
        }
        ended = true;
    }

    private void release() {
        synchronized (reading) {
            okhttp3.Response answer = response;
            if (answer != null) {
                answer.close();
            }
        }
    }

    /** OkHttp gives the names that ALPN uses. */
    private static String nameOf(Protocol protocol) {
        String name = protocol.toString();
        return name.charAt(0) == 'h' && Character.isDigit(name.charAt(1))
                ? "HTTP/" + name.charAt(1)
                : name.toUpperCase(Locale.ROOT);
    }
}
