package dev.kyjvm.internal.engine.jdk;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.ExchangeTrace;
import dev.kyjvm.http.NetworkPhase;
import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.engine.common.BrokenReply;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest;
import java.nio.ByteBuffer;
import java.util.concurrent.Flow;

/**
 * Tells the trace what can be known of a request on the JDK's client, which reports no steps. The client asks a body
 * for its length between connecting and writing, which shows that moment. Without a body, only a failure shows a phase.
 */
@BeyondAndroid26
final class JdkProgress {
    private final EngineRequest request;
    private final ExchangeTrace trace;
    private Writing writing = Writing.NOT_HANDED_OVER;

    private enum Writing {
        NOT_HANDED_OVER,
        HIDDEN,
        AWAITED,
        BEGUN,
        RULED_OUT
    }

    JdkProgress(EngineRequest request) {
        this.request = request;
        trace = request.trace();
    }

    /** Comes before the client gets the request. If this is false, the client must not get it. */
    synchronized boolean handOver(boolean hasWatchedBody) {
        if (writing != Writing.NOT_HANDED_OVER) {
            return true;
        }
        if (hasWatchedBody) {
            writing = Writing.AWAITED;
            trace.connecting(null);
            return true;
        }
        writing = Writing.HIDDEN;
        return trace.sendingUnobserved();
    }

    HttpRequest.BodyPublisher watched(HttpRequest.BodyPublisher body) {
        return new WatchedBody(body);
    }

    /** Reports the phase of a failure that comes before the head, and returns what the head is to fail with. */
    synchronized IOException failed(Throwable thrown) {
        JdkFailure failure = new JdkFailure(thrown);
        NetworkPhase phase = failure.phase();
        boolean provesUnsent =
                writing == Writing.HIDDEN && failure.precedesWriting() && !JdkLimits.resendsUnasked(request);
        if (writing == Writing.AWAITED) {
            writing = Writing.RULED_OUT;
            reportAnew(phase == null ? NetworkPhase.CONNECT : phase, failure.isConnectTimeout());
        } else if (phase != null && provesUnsent) {
            trace.failedIn(phase, failure.isConnectTimeout());
        } else if (phase != null
                && (writing == Writing.HIDDEN || failure.precedesWriting() || failure.isCutHandshake())) {
            reportPossiblySent();
            reportAnew(phase, failure.isConnectTimeout());
        } else if (writing != Writing.BEGUN && !request.url().isHttps() && request.proxy() == null) {
            trace.failedIn(NetworkPhase.FIRST_BYTE, false);
        }
        return failure.described(writing != Writing.BEGUN);
    }

    synchronized IOException refusedTunnel() {
        if (writing == Writing.HIDDEN) {
            reportPossiblySent();
            reportAnew(NetworkPhase.CONNECT, false);
        }
        return new BrokenReply("the proxy refused the tunnel");
    }

    /** The request may have gone out on an earlier connection, or ahead of a late alert of TLS 1.3. */
    private void reportPossiblySent() {
        trace.failedIn(NetworkPhase.FIRST_BYTE, false);
    }

    private void reportAnew(NetworkPhase phase, boolean isConnectTimeout) {
        if (trace.sendingUnobserved()) {
            trace.failedIn(phase, isConnectTimeout);
        }
    }

    private synchronized boolean mayWrite() {
        if (writing == Writing.AWAITED) {
            // The first report drops the time of connecting, in which the look-up and the handshake are hidden.
            writing = trace.sendingUnobserved() && trace.sending(null, null) ? Writing.BEGUN : Writing.RULED_OUT;
        }
        return writing != Writing.RULED_OUT;
    }

    @BeyondAndroid26
    private final class WatchedBody implements HttpRequest.BodyPublisher {
        private final HttpRequest.BodyPublisher body;

        WatchedBody(HttpRequest.BodyPublisher body) {
            this.body = body;
        }

        @Override
        public long contentLength() {
            if (!mayWrite()) {
                throw new UncheckedIOException(BrokenReply.givenUp());
            }
            return body.contentLength();
        }

        @Override
        public void subscribe(Flow.Subscriber<? super ByteBuffer> subscriber) {
            body.subscribe(subscriber);
        }
    }
}
