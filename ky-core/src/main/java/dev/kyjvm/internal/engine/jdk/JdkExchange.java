package dev.kyjvm.internal.engine.jdk;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.engine.UnprocessedRequestException;
import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.engine.common.BrokenReply;
import dev.kyjvm.internal.engine.common.Failures;
import dev.kyjvm.internal.engine.common.Liveness;
import dev.kyjvm.internal.engine.common.OpenExchanges;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Sends one request on the JDK's client, and again in the other version of HTTP if the first cannot carry it. */
@BeyondAndroid26
final class JdkExchange implements Exchange {
    private static final int VERSION_NOT_SUPPORTED = 505;

    private final EngineRequest request;
    private final @Nullable ProxyServer proxy;
    private final OpenExchanges exchanges;
    private final SharedClient shared;

    /** Null on plain HTTP, which never shares a connection. */
    private final SharedClient.@Nullable OriginState origin;

    private final Http2Liveness liveness;
    private final ResponseReceiver receiver;
    private final JdkProgress progress;
    private volatile boolean hasTriedHttp2;
    private volatile Map<String, List<String>> seenHeaders = Collections.emptyMap();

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
        origin = request.url().isHttps() ? shared.stateOf(request.url()) : null;
        liveness = new Http2Liveness(origin == null ? null : origin.liveness.waiter(avoidConnection));
        receiver = new ResponseReceiver(request.method(), liveness);
        progress = new JdkProgress(request);
    }

    void start(Duration pauseBeforeUpload) {
        HttpClient.Version version = HttpVersionChoice.first(request, origin);
        var unused = shared.ready()
                .thenAccept(ready -> send(ready, version, pauseBeforeUpload))
                .whenComplete((ignored, thrown) -> {
                    if (thrown != null) {
                        head().completeExceptionally(thrown);
                    }
                });
    }

    @Override
    public CompletableFuture<ResponseHead> head() {
        return receiver.head();
    }

    @Override
    public CompletableFuture<@Nullable ByteBuffer> read() {
        return receiver.read();
    }

    @Override
    public void close() {
        exchanges.remove(this);
        receiver.close();
    }

    @Override
    public void timedOut() {
        liveness.report(Liveness.Waiter::timedOut);
    }

    private void send(HttpClient client, HttpClient.Version version, Duration pauseBeforeUpload) {
        boolean asksForHttp2 = version == HttpClient.Version.HTTP_2;
        if (asksForHttp2) {
            hasTriedHttp2 = true;
        }
        liveness.setMayBeHttp2(asksForHttp2 && origin != null && !origin.lacksHttp2);
        HttpRequest outgoing = JdkRequests.of(request, proxy, version, pauseBeforeUpload, progress);
        if (head().isDone() || !progress.handOver(outgoing.bodyPublisher().isPresent())) {
            receiver.fail(BrokenReply.givenUp());
            return;
        }
        shared.headerCapture.watch(outgoing.uri(), headers -> seenHeaders = headers);
        CompletableFuture<?> started = client.sendAsync(outgoing, info -> onHead(info, asksForHttp2));
        receiver.attach(started);
        var unused = started.whenComplete((ignored, thrown) -> {
            shared.headerCapture.forget(outgoing.uri());
            if (thrown != null) {
                onFailure(thrown, client, asksForHttp2, pauseBeforeUpload);
            } else if (!head().isDone()) {
                // The client takes a proxy's 407 to CONNECT for the response, and asks no handler for it.
                receiver.fail(progress.refusedTunnel());
            }
        });
    }

    private ResponseReceiver onHead(HttpResponse.ResponseInfo info, boolean askedForHttp2) {
        boolean isHttp2 = info.version() == HttpClient.Version.HTTP_2;
        if (origin != null && askedForHttp2) {
            origin.lacksHttp2 = !isHttp2;
        }
        if (info.statusCode() == VERSION_NOT_SUPPORTED && switchOriginToHttp2()) {
            receiver.fail(new UnprocessedRequestException());
        } else {
            receiver.onHead(info.statusCode(), info.headers().map(), isHttp2);
        }
        return receiver;
    }

    private void onFailure(Throwable thrown, HttpClient client, boolean askedForHttp2, Duration pauseBeforeUpload) {
        String reason = Failures.root(thrown).getMessage();
        if (HttpVersionChoice.isOutOfStreams(thrown) && askedForHttp2) {
            send(client, HttpClient.Version.HTTP_1_1, pauseBeforeUpload);
        } else if (HttpVersionChoice.refusesHttp1(thrown) && switchOriginToHttp2()) {
            send(client, HttpClient.Version.HTTP_2, pauseBeforeUpload);
        } else if ("unexpected content length header with 204 response".equals(reason)) {
            receiver.onHead(204, seenHeaders, seenHeaders.containsKey(":status"));
            receiver.onComplete();
        } else if (head().isDone()) {
            receiver.onError(thrown);
        } else {
            receiver.fail(progress.failed(thrown));
        }
    }

    /** Notes that the origin lacks HTTP/1.1. False, with no note, on plain HTTP or if HTTP/2 was tried already. */
    private boolean switchOriginToHttp2() {
        if (origin == null || hasTriedHttp2) {
            return false;
        }
        origin.lacksHttp1 = true;
        return true;
    }
}
