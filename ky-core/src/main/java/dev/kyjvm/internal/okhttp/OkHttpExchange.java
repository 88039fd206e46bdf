package dev.kyjvm.internal.okhttp;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.http.ByteSource;
import dev.kyjvm.http.Headers;
import dev.kyjvm.internal.body.Workers;
import dev.kyjvm.internal.net.BrokenReply;
import dev.kyjvm.internal.net.Failures;
import dev.kyjvm.internal.net.OpenExchanges;
import dev.kyjvm.internal.net.WholeBody;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import okhttp3.Call;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.internal.http2.ConnectionShutdownException;
import okhttp3.internal.http2.ErrorCode;
import okhttp3.internal.http2.StreamResetException;
import okio.BufferedSource;
import org.jspecify.annotations.Nullable;

/** One request on OkHttp's blocking path, which runs on worker threads and so passes OkHttp's own queue by. */
final class OkHttpExchange implements Exchange {
    private static final int CHUNK_SIZE = 64 * 1024;
    private static final int MOST_REFUSALS = 5;
    private static final List<String> NEEDING_A_BODY = Arrays.asList("PROPPATCH", "REPORT");

    private final EngineRequest request;
    private final Function<EngineRequest, OkHttpClient> clients;
    private final OpenExchanges exchanges;
    private final CompletableFuture<ResponseHead> head = new CompletableFuture<>();
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    /** Held while the response is read or closed, neither of which may overlap the other. */
    private final Object reading = new Object();

    private volatile @Nullable Call call;
    private volatile okhttp3.@Nullable Response response;
    private volatile boolean ended;
    private byte @Nullable [] buffer;
    private long promised;
    private long received;

    OkHttpExchange(EngineRequest request, Function<EngineRequest, OkHttpClient> clients, OpenExchanges exchanges) {
        this.request = request;
        this.clients = clients;
        this.exchanges = exchanges;
    }

    void start() {
        Workers.POOL.execute(() -> {
            try {
                head.complete(headOf(send()));
            } catch (IOException failure) {
                head.completeExceptionally(Failures.describe("OkHttp", failure));
            } catch (Throwable failure) {
                head.completeExceptionally(failure);
            }
            if (closed.isDone()) {
                release();
            }
        });
    }

    @Override
    public CompletableFuture<ResponseHead> head() {
        return head;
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
                chunk.complete(readBlocking());
            } catch (Throwable failure) {
                chunk.completeExceptionally(Failures.describe("OkHttp", failure));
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
            running.cancel();
            Workers.POOL.execute(this::release);
        }
        if (!head.isDone()) {
            head.completeExceptionally(new IOException("the exchange was closed"));
        }
    }

    private okhttp3.Response send() throws IOException {
        SourceBody body = body();
        okhttp3.Request outgoing = outgoing(body);
        OkHttpClient client = clients.apply(request);
        for (int refusals = 0; ; ) {
            Call next = client.newCall(outgoing);
            call = next;
            if (closed.isDone()) {
                next.cancel();
            }
            try {
                okhttp3.Response answer = next.execute();
                response = answer;
                return answer;
            } catch (StaleConnections.Found dropped) {
                // Each of these takes one connection out of the pool, so they come to an end.
            } catch (ConnectionShutdownException | StreamResetException failure) {
                // HTTP/2 guarantees that the server has not acted on a stream that it refused, or cut off by GOAWAY.
                boolean unprocessed =
                        !(failure instanceof StreamResetException reset) || reset.errorCode == ErrorCode.REFUSED_STREAM;
                if (!unprocessed || (body != null && !body.canBeSent()) || ++refusals > MOST_REFUSALS) {
                    throw failure;
                }
            }
        }
    }

    private @Nullable SourceBody body() {
        ByteSource source = request.body();
        if (source == null) {
            return NEEDING_A_BODY.contains(request.method())
                    ? new SourceBody(new WholeBody(new byte[0]), 0, closed)
                    : null;
        }
        if (request.method().equals("GET") || request.method().equals("HEAD")) {
            throw new IllegalArgumentException(
                    request + ": OkHttp sends no body with this method: use QUERY, or JdkEngine");
        }
        return new SourceBody(source, request.contentLength(), closed);
    }

    private okhttp3.Request outgoing(@Nullable SourceBody body) {
        HttpUrl url = HttpUrl.parse(request.url().origin() + request.url().target());
        if (url == null) {
            throw new IllegalArgumentException(request + ": OkHttp does not take this host or port");
        }
        okhttp3.Request.Builder builder = new okhttp3.Request.Builder().url(url).method(request.method(), body);
        Headers headers = request.headers();
        headers.forEach(line -> builder.addHeader(line.getKey(), line.getValue()));
        // Without this header OkHttp would ask for gzip, and decode it.
        return (headers.contains("Accept-Encoding") ? builder : builder.header("Accept-Encoding", "identity")).build();
    }

    private ResponseHead headOf(okhttp3.Response answer) throws IOException {
        List<Map.Entry<String, String>> lines = new ArrayList<>(answer.headers().size());
        for (int i = 0; i < answer.headers().size(); i++) {
            lines.add(new SimpleImmutableEntry<>(
                    answer.headers().name(i), answer.headers().value(i)));
        }
        ResponseHead result = ResponseHead.of(answer.code(), answer.message(), Headers.received(lines));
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
            int size = fill(answer.body().source(), buffer);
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
            return source.read(target);
        } catch (java.net.ProtocolException | EOFException failure) {
            boolean cut = failure instanceof EOFException || "unexpected end of stream".equals(failure.getMessage());
            throw cut ? BrokenReply.cut(received, promised) : failure;
        }
    }

    private void end(okhttp3.Response answer) {
        answer.close();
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
}
