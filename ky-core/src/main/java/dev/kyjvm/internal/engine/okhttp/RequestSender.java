package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.UnprocessedRequestException;
import dev.kyjvm.internal.engine.common.ByteEscapes;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import okhttp3.Call;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import okhttp3.internal.http2.ConnectionShutdownException;
import okhttp3.internal.http2.ErrorCode;
import okhttp3.internal.http2.StreamResetException;
import org.jspecify.annotations.Nullable;

/**
 * Sends one request through OkHttp, and again on another connection for as long as no server has acted on it.
 *
 * <p>The pipeline also resends unprocessed requests, but it has to open the body anew. Only here is it known that a
 * one-shot body has not been touched, and so can still be sent.
 */
final class RequestSender {
    /** A server that limits the requests of each connection can refuse one several times in a row, under load. */
    private static final int MOST_RESENDS = 20;

    private final EngineRequest request;
    private final OkHttpAdapter adapter;
    private final CompletableFuture<?> closed;
    private volatile @Nullable Transmission latest;

    /** One of OkHttp's calls, and its use of a connection. */
    static final class Transmission {
        final Call call;
        final ConnectionUse connection;

        private Transmission(Call call, ConnectionUse connection) {
            this.call = call;
            this.connection = connection;
        }
    }

    RequestSender(EngineRequest request, OkHttpAdapter adapter, CompletableFuture<?> closed) {
        this.request = request;
        this.adapter = adapter;
        this.closed = closed;
    }

    /** Null until sending starts. */
    @Nullable
    Transmission latest() {
        return latest;
    }

    /** Blocks until the head of the reply has arrived. */
    Response send(boolean isCallersThread) throws IOException {
        RequestBody body = OkHttpRequests.bodyOf(request, closed);
        ByteEscapes.Encoder values = new ByteEscapes.Encoder();
        Request.Builder outgoing = OkHttpRequests.requestOf(request, adapter.urls, body, values);
        int refusals = 0;
        while (true) {
            Transmission transmission = prepare(outgoing, values.hasEscaped(), isCallersThread);
            try {
                return transmission.call.execute();
            } catch (StaleConnections.Found dropped) {
                // Each of these takes one connection out of the pool, so they need no limit.
            } catch (AddressGuard.Refusal refusal) {
                throw refusal.reason;
            } catch (IOException failure) {
                if (!closed.isDone()) {
                    transmission.connection.listener.reportPlaceOf(failure);
                }
                if (!isUnprocessed(failure) || ++refusals > MOST_RESENDS) {
                    throw failure;
                }
                if (body instanceof SourceBody streamed && !streamed.canBeSent()) {
                    throw new UnprocessedRequestException();
                }
                transmission.connection.leave();
            }
        }
    }

    private Transmission prepare(Request.Builder outgoing, boolean hasEscapes, boolean isCallersThread) {
        OkHttpClient client = adapter.clientFor(request, hasEscapes);
        ConnectionUse connection = new ConnectionUse(
                request, hasEscapes, isCallersThread, () -> adapter.avoidConnections(request, client));
        Call call = client.newCall(outgoing.tag(ConnectionUse.class, connection).build());
        Transmission transmission = new Transmission(call, connection);
        latest = transmission;
        if (closed.isDone()) {
            call.cancel();
        }
        return transmission;
    }

    /** HTTP/2 guarantees that the server has not acted on a stream that it refused, or cut off by GOAWAY. */
    private static boolean isUnprocessed(IOException failure) {
        // A write that the refusal has broken off reports only that the stream is closed, and suppresses the reason.
        return failure instanceof ConnectionShutdownException
                || isRefusal(failure)
                || Arrays.stream(failure.getSuppressed()).anyMatch(RequestSender::isRefusal);
    }

    private static boolean isRefusal(Throwable failure) {
        return failure instanceof StreamResetException reset && reset.errorCode == ErrorCode.REFUSED_STREAM;
    }
}
