package dev.kyjvm.internal.engine.cio;

import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.engine.WebSocketExchange;
import dev.kyjvm.internal.collections.Recent;
import dev.kyjvm.internal.engine.common.ForwardingWebSocket;
import dev.kyjvm.internal.engine.jdk.JdkAdapter;
import dev.kyjvm.internal.engine.jdk.JdkLimits;
import dev.kyjvm.internal.format.text.HeaderText;
import dev.kyjvm.internal.threads.Workers;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * CIO, and the JDK's client for the requests and origins that CIO cannot serve. What that client refuses always stays
 * on CIO, as a request with {@code dns} or {@code addresses} does.
 */
final class CioWithJdkFallback implements Engine {
    private static final int MOST_ORIGINS = 4096;

    private final Engine cio = new CioAdapter();
    private final Engine jdk = JdkAdapter.asFallback();
    private final Recent<String, Boolean> originsForJdk = new Recent<>(MOST_ORIGINS);

    @Override
    public Exchange open(EngineRequest request) {
        return open(request, false, engine -> engine.open(request));
    }

    @Override
    public WebSocketExchange openWebSocket(EngineRequest request) {
        return (WebSocketExchange) open(request, true, engine -> engine.openWebSocket(request));
    }

    private Exchange open(EngineRequest request, boolean isWebSocket, Function<Engine, Exchange> opener) {
        ProxyServer proxy = request.proxy();
        if (JdkLimits.refusal(request, proxy, isWebSocket) != null) {
            return opener.apply(cio);
        }
        if (originsForJdk.get(request.url().origin()) != null || CioLimits.refusal(request, proxy) != null) {
            return opener.apply(jdk);
        }
        // The JDK's client would leave out a cookie or validator that is not ASCII.
        boolean prefersJdk = CioLimits.isBetterElsewhere(request) && HeaderText.isAscii(request.headers());
        return new SwitchingExchange(request, prefersJdk ? jdk : cio, opener);
    }

    @Override
    public void close() {
        cio.close();
        jdk.close();
    }

    /**
     * An exchange that moves to the other engine, if the first one fails before sending and the other might succeed.
     */
    private final class SwitchingExchange implements ForwardingWebSocket {
        private final EngineRequest request;
        private final Function<Engine, Exchange> opener;
        private final CompletableFuture<ResponseHead> head = new CompletableFuture<>();
        private volatile Exchange current;
        private boolean closed;

        SwitchingExchange(EngineRequest request, Engine first, Function<Engine, Exchange> opener) {
            this.request = request;
            this.opener = opener;
            current = opener.apply(first);
            var unused = current.head().whenComplete((received, failure) -> {
                if (failure instanceof CioLimitException limit && limit.nothingSent) {
                    moveTo(jdk);
                } else if (first.equals(jdk) && failure instanceof ConnectException) {
                    Workers.POOL.execute(() -> tryOtherAddresses(failure));
                } else {
                    settle(head, received, failure);
                }
            });
        }

        @Override
        public CompletableFuture<ResponseHead> head() {
            return head;
        }

        @Override
        public CompletableFuture<@Nullable ByteBuffer> read() {
            CompletableFuture<@Nullable ByteBuffer> result = new CompletableFuture<>();
            var unused = current.read().whenComplete((chunk, failure) -> {
                if (failure == null) {
                    result.complete(chunk);
                } else {
                    result.completeExceptionally(learnFrom(failure));
                }
            });
            return result;
        }

        @Override
        public Exchange delegate() {
            return current;
        }

        @Override
        public boolean provesEnd() {
            return current.provesEnd();
        }

        @Override
        public void timedOut() {
            current.timedOut();
        }

        @Override
        public void close() {
            synchronized (this) {
                closed = true;
                current.close();
            }
            // Between two engines, neither would fail it.
            if (!head.isDone()) {
                head.completeExceptionally(new IOException("the exchange was closed"));
            }
        }

        /** The JDK's client knows only a host's first address. */
        private void tryOtherAddresses(Throwable failure) {
            boolean hasOthers;
            try {
                hasOthers = request.proxy() == null
                        && InetAddress.getAllByName(request.url().host()).length > 1;
            } catch (UnknownHostException unknown) {
                hasOthers = false;
            }
            if (hasOthers) {
                moveTo(cio);
            } else {
                head.completeExceptionally(failure);
            }
        }

        private synchronized void moveTo(Engine other) {
            current.close();
            try {
                if (closed) {
                    throw new IOException("the exchange was closed");
                }
                current = opener.apply(other);
                var unused = current.head().whenComplete((received, failure) -> {
                    // Only now is it known that the fault was CIO's, and not the server's or its certificate's.
                    if (failure == null && other.equals(jdk)) {
                        remember();
                    }
                    settle(head, received, failure);
                });
            } catch (IOException | RuntimeException failure) {
                head.completeExceptionally(failure);
            }
        }

        private void settle(
                CompletableFuture<ResponseHead> result, ResponseHead received, @Nullable Throwable failure) {
            if (failure == null) {
                result.complete(received);
            } else {
                result.completeExceptionally(learnFrom(failure));
            }
        }

        private Throwable learnFrom(Throwable failure) {
            if (!(failure instanceof CioLimitException limit)) {
                return failure;
            }
            remember();
            return new IOException(
                    "the CIO engine cannot " + limit.what + "; further requests to this origin use the JDK engine",
                    limit);
        }

        private void remember() {
            originsForJdk.computeIfAbsent(request.url().origin(), origin -> true);
        }
    }
}
