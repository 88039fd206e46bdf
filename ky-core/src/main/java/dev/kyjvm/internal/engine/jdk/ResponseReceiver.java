package dev.kyjvm.internal.engine.jdk;

import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.http.Headers;
import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.engine.common.BrokenReply;
import dev.kyjvm.internal.engine.common.Failures;
import dev.kyjvm.internal.engine.common.Lengths;
import dev.kyjvm.internal.engine.common.Liveness;
import java.io.EOFException;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/**
 * Takes one response from the JDK's client, or its failure, and hands it to the reader. It asks the client for more of
 * the body only when the last chunk has been read.
 */
@BeyondAndroid26
final class ResponseReceiver implements HttpResponse.BodySubscriber<Boolean> {
    private final String method;
    private final Http2Liveness liveness;
    private final CompletableFuture<ResponseHead> head = new CompletableFuture<>();

    /** Until this completes the client counts the request as running, and so never ends its thread. */
    private final CompletableFuture<Boolean> consumed = new CompletableFuture<>();

    private final Queue<ByteBuffer> unread = new ArrayDeque<>();

    private @Nullable CompletableFuture<?> sending;
    private Flow.@Nullable Subscription subscription;
    private @Nullable CompletableFuture<@Nullable ByteBuffer> pending;
    private @Nullable IOException failure;
    private boolean requested = true;
    private boolean ended;

    /** The body is empty, and the client is about to say so. An abort would cost the connection. */
    private boolean endsByItself;

    private long promised;
    private long received;

    ResponseReceiver(String method, Http2Liveness liveness) {
        this.method = method;
        this.liveness = liveness;
    }

    /** Takes the client's future for this request, by which a failure aborts it. */
    void attach(CompletableFuture<?> started) {
        boolean failed;
        synchronized (this) {
            sending = started;
            failed = failure != null;
        }
        if (failed) {
            started.cancel(true);
        }
    }

    CompletableFuture<ResponseHead> head() {
        return head;
    }

    CompletableFuture<@Nullable ByteBuffer> read() {
        CompletableFuture<@Nullable ByteBuffer> chunk = new CompletableFuture<>();
        synchronized (this) {
            pending = chunk;
            if (unread.isEmpty()) {
                liveness.report(Liveness.Waiter::waits);
            }
        }
        serve();
        return chunk;
    }

    void close() {
        synchronized (this) {
            if (ended || failure != null || endsByItself) {
                return;
            }
        }
        liveness.report(Liveness.Waiter::closed);
        fail(new IOException("the exchange was closed"));
    }

    static ResponseHead headOf(int status, Map<String, List<String>> headers, boolean isHttp2) {
        List<Map.Entry<String, String>> lines = new ArrayList<>();
        headers.forEach((name, values) -> {
            if (!name.startsWith(":")) {
                values.forEach(value -> lines.add(new SimpleImmutableEntry<>(name, value)));
            }
        });
        return ResponseHead.of(status, "", Headers.receivedAsLatin1(lines))
                .withProtocol(isHttp2 ? "HTTP/2" : "HTTP/1.1");
    }

    void onHead(int status, Map<String, List<String>> headers, boolean isHttp2) {
        liveness.setMayBeHttp2(isHttp2);
        liveness.report(Liveness.Waiter::heard);
        ResponseHead result = headOf(status, headers, isHttp2);
        try {
            long length = BrokenReply.promisedLength(method, result);
            if (length < 0 && result.headers().contains("Content-Length")) {
                // The client would go by the length, and hand over the chunks' framing as content.
                throw new BrokenReply(
                        "the JDK engine cannot read a chunked reply that has a Content-Length; use OkHttpEngine");
            }
            synchronized (this) {
                promised = length;
                endsByItself = !isHttp2
                        && length == 0
                        && Lengths.parse(result.headers().get("Content-Length")) == 0;
            }
            head.complete(result);
        } catch (BrokenReply broken) {
            fail(broken);
        }
    }

    @Override
    public CompletionStage<Boolean> getBody() {
        return consumed;
    }

    @Override
    public void onSubscribe(Flow.Subscription offered) {
        boolean failed;
        synchronized (this) {
            subscription = offered;
            failed = failure != null;
        }
        if (failed) {
            offered.cancel();
        } else {
            // Asked at once, since an empty body frees its connection only then.
            offered.request(1);
        }
    }

    @Override
    public void onNext(List<ByteBuffer> chunks) {
        synchronized (this) {
            liveness.report(Liveness.Waiter::heard);
            requested = false;
            for (ByteBuffer chunk : chunks) {
                received += chunk.remaining();
                if (chunk.hasRemaining()) {
                    unread.add(chunk);
                }
            }
        }
        serve();
    }

    @Override
    public void onError(Throwable thrown) {
        boolean cut;
        synchronized (this) {
            cut = head.isDone() && Failures.root(thrown) instanceof EOFException;
        }
        fail(cut ? BrokenReply.cut(received, promised) : Failures.describe("JDK", thrown));
    }

    @Override
    public void onComplete() {
        CompletableFuture<?> running;
        synchronized (this) {
            running = sending;
            ended = true;
            // HTTP/2 ends a body by a flag, whatever length was announced.
            if (received < promised) {
                failure = BrokenReply.cut(received, promised);
            }
        }
        if (running != null) {
            // The client would complete it on the common pool, which with two cores starts a thread for each task.
            running.complete(null);
        }
        consumed.complete(true);
        serve();
    }

    void fail(IOException cause) {
        CompletableFuture<?> running;
        Flow.Subscription active;
        synchronized (this) {
            if (failure != null || ended) {
                return;
            }
            failure = cause;
            running = sending;
            active = subscription;
        }
        head.completeExceptionally(cause);
        if (active != null) {
            active.cancel();
        } else if (running != null) {
            abort(running);
        }
        consumed.completeExceptionally(cause);
        serve();
    }

    /**
     * The client leaves a connection open when it has refused the headers. Its future is done by then, and ignores a
     * cancellation; one derived from it still passes that on.
     */
    private static void abort(CompletableFuture<?> running) {
        CompletableFuture<?> cancellable = running.isDone() ? running.newIncompleteFuture() : running;
        cancellable.cancel(true);
    }

    /** Futures are completed, and the client is called, outside the lock. */
    private void serve() {
        Runnable step;
        synchronized (this) {
            step = nextStep();
        }
        step.run();
    }

    private Runnable nextStep() {
        CompletableFuture<@Nullable ByteBuffer> reader = pending;
        Flow.Subscription active = subscription;
        if (reader == null) {
            return () -> {};
        }
        ByteBuffer chunk = unread.poll();
        IOException cause = failure;
        if (chunk != null || cause != null || ended) {
            pending = null;
            return chunk == null && cause != null
                    ? () -> reader.completeExceptionally(cause)
                    : () -> reader.complete(chunk);
        }
        if (requested || active == null) {
            return () -> {};
        }
        requested = true;
        return () -> active.request(1);
    }
}
