package dev.kyjvm.internal.engine.jdk;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.engine.UnprocessedRequestException;
import dev.kyjvm.http.Headers;
import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.engine.common.BrokenReply;
import dev.kyjvm.internal.engine.common.Failures;
import dev.kyjvm.internal.engine.common.Liveness;
import dev.kyjvm.internal.engine.common.OpenExchanges;
import java.io.EOFException;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One request on the JDK's client. It asks for more of the body only when the last has been read. */
@BeyondAndroid26
final class JdkExchange implements Exchange, HttpResponse.BodySubscriber<Boolean> {
    private static final int VERSION_NOT_SUPPORTED = 505;

    private final EngineRequest request;
    private final @Nullable ProxyServer proxy;
    private final OpenExchanges exchanges;
    private final SharedClient shared;

    /** Both null on plain HTTP, which never shares a connection. */
    private final SharedClient.@Nullable Peer peer;

    private final Liveness.@Nullable Waiter waiter;
    private final CompletableFuture<ResponseHead> head = new CompletableFuture<>();

    /** Until this completes the client counts the request as running, and so never ends its thread. */
    private final CompletableFuture<Boolean> consumed = new CompletableFuture<>();

    private final Queue<ByteBuffer> unread = new ArrayDeque<>();

    private @Nullable CompletableFuture<?> sending;
    private Flow.@Nullable Subscription subscription;
    private @Nullable CompletableFuture<@Nullable ByteBuffer> pending;
    private @Nullable IOException failure;
    private volatile boolean hasTriedHttp2;
    private volatile boolean mayBeHttp2;
    private volatile Map<String, List<String>> seenHeaders = Collections.emptyMap();
    private boolean requested = true;
    private boolean ended;
    private long promised;
    private long received;

    /** The action makes later calls to this origin open another connection. */
    JdkExchange(
            EngineRequest request,
            @Nullable ProxyServer proxy,
            OpenExchanges exchanges,
            SharedClient shared,
            Runnable avoidConnection) {
        this.request = request;
        this.proxy = proxy;
        this.exchanges = exchanges;
        this.shared = shared;
        peer = request.url().isHttps() ? shared.peerAt(request.url()) : null;
        waiter = peer == null ? null : peer.liveness.waiter(avoidConnection);
    }

    void start(Duration pauseBeforeUpload) {
        HttpClient.Version version = Versions.first(request, peer);
        var unused = shared.ready()
                .thenAccept(ready -> send(ready, version, pauseBeforeUpload))
                .whenComplete((ignored, thrown) -> {
                    if (thrown != null) {
                        head.completeExceptionally(thrown);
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
        synchronized (this) {
            pending = chunk;
            if (unread.isEmpty()) {
                tell(Liveness.Waiter::waits);
            }
        }
        serve();
        return chunk;
    }

    @Override
    public void close() {
        exchanges.remove(this);
        synchronized (this) {
            if (ended || failure != null) {
                return;
            }
        }
        tell(Liveness.Waiter::closed);
        fail(new IOException("the exchange was closed"));
    }

    @Override
    public void timedOut() {
        tell(Liveness.Waiter::timedOut);
    }

    private void tell(Consumer<Liveness.Waiter> event) {
        if (waiter != null && mayBeHttp2) {
            event.accept(waiter);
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
            tell(Liveness.Waiter::heard);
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

    private void send(HttpClient client, HttpClient.Version version, Duration pauseBeforeUpload) {
        if (version == HttpClient.Version.HTTP_2) {
            hasTriedHttp2 = true;
        }
        mayBeHttp2 = version == HttpClient.Version.HTTP_2 && peer != null && !peer.lacksHttp2;
        HttpRequest outgoing = JdkRequests.of(request, proxy, version, pauseBeforeUpload);
        shared.heads.watch(outgoing.uri(), headers -> seenHeaders = headers);
        CompletableFuture<?> started = client.sendAsync(outgoing, info -> {
            boolean isHttp2 = info.version() == HttpClient.Version.HTTP_2;
            if (peer != null && version == HttpClient.Version.HTTP_2) {
                peer.lacksHttp2 = !isHttp2;
            }
            if (info.statusCode() == VERSION_NOT_SUPPORTED && learnsThatHttp1IsLacking()) {
                fail(new UnprocessedRequestException());
            } else {
                answered(info.statusCode(), info.headers().map(), isHttp2);
            }
            return this;
        });
        boolean failed;
        synchronized (this) {
            sending = started;
            failed = failure != null;
        }
        if (failed) {
            started.cancel(true);
        }
        var unused = started.whenComplete((ignored, thrown) -> {
            shared.heads.forget(outgoing.uri());
            if (thrown == null) {
                // The client takes a proxy's 407 to CONNECT for the response, and asks no handler for it.
                if (!head.isDone()) {
                    fail(new BrokenReply("the proxy refused the tunnel"));
                }
                return;
            }
            String reason = Failures.root(thrown).getMessage();
            if (Versions.isOutOfStreams(thrown) && version == HttpClient.Version.HTTP_2) {
                send(client, HttpClient.Version.HTTP_1_1, pauseBeforeUpload);
            } else if (Versions.refusesHttp1(thrown) && learnsThatHttp1IsLacking()) {
                send(client, HttpClient.Version.HTTP_2, pauseBeforeUpload);
            } else if ("unexpected content length header with 204 response".equals(reason)) {
                answered(204, seenHeaders, seenHeaders.containsKey(":status"));
                onComplete();
            } else {
                onError(thrown);
            }
        });
    }

    /** False where this exchange has had its try at HTTP/2, or can have none. */
    private boolean learnsThatHttp1IsLacking() {
        if (peer == null || hasTriedHttp2) {
            return false;
        }
        peer.lacksHttp1 = true;
        return true;
    }

    private void answered(int status, Map<String, List<String>> headers, boolean isHttp2) {
        mayBeHttp2 = isHttp2;
        tell(Liveness.Waiter::heard);
        List<Map.Entry<String, String>> lines = new ArrayList<>();
        headers.forEach((name, values) -> {
            if (!name.startsWith(":")) {
                values.forEach(value -> lines.add(new SimpleImmutableEntry<>(name, value)));
            }
        });
        ResponseHead result = ResponseHead.of(status, "", Headers.receivedAsLatin1(lines))
                .withProtocol(isHttp2 ? "HTTP/2" : "HTTP/1.1");
        try {
            long length = BrokenReply.promisedLength(request.method(), result);
            if (length < 0 && result.headers().contains("Content-Length")) {
                // The client would go by the length, and hand over the chunks' framing as content.
                throw new BrokenReply(
                        "the JDK engine cannot read a chunked reply that has a Content-Length; use OkHttpEngine");
            }
            synchronized (this) {
                promised = length;
            }
            head.complete(result);
        } catch (BrokenReply broken) {
            fail(broken);
        }
    }

    private void fail(IOException cause) {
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
