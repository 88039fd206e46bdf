package dev.kyjvm.internal.cio;

import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.internal.jdk.JdkAdapter;
import dev.kyjvm.internal.jdk.JdkLimits;
import dev.kyjvm.internal.net.Recent;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** CIO, and the JDK's client for the requests and origins that CIO cannot serve. */
final class FallingBack implements Engine {
    private static final int MOST_ORIGINS = 4096;

    private final Engine cio = new CioAdapter();
    private final Engine jdk = JdkAdapter.create();
    private final Recent<String, Boolean> beyondCio = new Recent<>(MOST_ORIGINS);

    @Override
    public Exchange open(EngineRequest request) {
        ProxyServer proxy = request.proxy();
        if (JdkLimits.refusal(request, proxy) != null) {
            return cio.open(request);
        }
        if (beyondCio.get(request.url().origin()) != null
                || CioLimits.isBetterElsewhere(request)
                || CioLimits.refusal(request, proxy) != null) {
            return jdk.open(request);
        }
        return new Watched(request);
    }

    @Override
    public void close() {
        cio.close();
        jdk.close();
    }

    /** An exchange that starts on CIO, and moves to the JDK's client if CIO fails before it has sent anything. */
    private final class Watched implements Exchange {
        private final EngineRequest request;
        private final CompletableFuture<ResponseHead> head = new CompletableFuture<>();
        private volatile Exchange current;
        private boolean closed;

        Watched(EngineRequest request) {
            this.request = request;
            current = cio.open(request);
            var unused = current.head().whenComplete((received, failure) -> {
                if (failure instanceof CioLimit limit && limit.nothingSent) {
                    takeOver();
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
        public boolean provesEnd() {
            return current.provesEnd();
        }

        @Override
        public synchronized void close() {
            closed = true;
            current.close();
        }

        private synchronized void takeOver() {
            current.close();
            try {
                if (closed) {
                    throw new IOException("the exchange was closed");
                }
                current = jdk.open(request);
                var unused = current.head().whenComplete((received, failure) -> {
                    // Only now is it known that the fault was CIO's, and not the server's or its certificate's.
                    if (failure == null) {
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
            if (!(failure instanceof CioLimit limit)) {
                return failure;
            }
            remember();
            return new IOException(
                    "the CIO engine cannot " + limit.what + "; further requests to this origin use the JDK engine",
                    limit);
        }

        private void remember() {
            beyondCio.computeIfAbsent(request.url().origin(), origin -> true);
        }
    }
}
