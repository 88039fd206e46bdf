package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.internal.engine.common.Liveness;
import dev.kyjvm.internal.format.text.HeaderText;
import dev.kyjvm.internal.threads.Workers;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import okhttp3.Call;
import okhttp3.Connection;
import okhttp3.Interceptor;
import okhttp3.Protocol;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/**
 * One OkHttp call's use of its connection: the tap on an HTTP/1 connection, or its share of an HTTP/2 one. OkHttp's
 * interceptors and listeners find it as a tag of the request.
 */
final class ConnectionUse {
    final ConnectListener listener;

    private final EngineRequest request;
    private final boolean hasEscapes;
    private final boolean isCallersThread;
    private final Runnable avoidConnection;

    private volatile @Nullable Http1Tap tap;
    private volatile @Nullable SharedConnection shared;
    private volatile Liveness.@Nullable Waiter waiter;

    /** The action makes later calls to this origin open another connection. */
    ConnectionUse(EngineRequest request, boolean hasEscapes, boolean isCallersThread, Runnable avoidConnection) {
        this.request = request;
        this.hasEscapes = hasEscapes;
        this.isCallersThread = isCallersThread;
        this.avoidConnection = avoidConnection;
        listener = new Http1TapListener(this, request.trace());
    }

    static ConnectionUse of(Call call) {
        return Objects.requireNonNull(call.request().tag(ConnectionUse.class));
    }

    static boolean isShared(Protocol protocol) {
        return protocol != Protocol.HTTP_1_1 && protocol != Protocol.HTTP_1_0;
    }

    @Nullable
    Http1Tap tap() {
        return tap;
    }

    /** The bytes of a value in the reply's headers, as far as they are known. */
    String rawOf(String value) {
        Http1Tap current = tap;
        return current == null ? HeaderText.rawUtf8(value) : current.rawOf(value);
    }

    /** Does nothing on HTTP/1, where a call that gives up closes its connection anyway. */
    void reportLiveness(Consumer<Liveness.Waiter> event) {
        Liveness.Waiter current = waiter;
        if (current != null) {
            event.accept(current);
        }
    }

    /** Gives up the share of an HTTP/2 connection, if there is one. */
    synchronized void leave() {
        SharedConnection left = shared;
        shared = null;
        if (left != null) {
            left.leave();
        }
    }

    /** Must be the last network interceptor, so that it sees the request as it is written. */
    Response proceed(Interceptor.Chain chain, SharedConnection.Registry connections) throws IOException {
        Connection connection = Objects.requireNonNull(chain.connection());
        boolean isShared = isShared(connection.protocol());
        Http1Tap current = isShared ? null : Http1Tap.on(connection, chain.request(), hasEscapes);
        tap = current;
        if (hasEscapes && current == null) {
            throw new IllegalArgumentException(
                    request + ": OkHttp cannot send a header value that is not UTF-8 here; use ASCII, or CioEngine");
        }
        if (isShared) {
            enter(connections.of(connection));
            if (chain.call().isCanceled()) {
                leave();
            }
            return isCallersThread ? proceedOnWorker(chain) : chain.proceed(chain.request());
        }
        try {
            return chain.proceed(chain.request());
        } catch (IOException failure) {
            IOException first = current == null ? null : current.failure();
            throw first == null ? failure : first;
        }
    }

    private synchronized void enter(SharedConnection connection) throws IOException {
        leave();
        connection.enter();
        shared = connection;
        waiter = connection.liveness.waiter(() -> {
            avoidConnection.run();
            connection.retire();
        });
    }

    /** An interrupt during a write would close the socket, or leave half a frame on it, for all of its calls. */
    private static Response proceedOnWorker(Interceptor.Chain chain) throws IOException {
        Future<Response> reply = Workers.POOL.submit(() -> chain.proceed(chain.request()));
        try {
            return reply.get();
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            chain.call().cancel();
            throw new InterruptedIOException();
        } catch (ExecutionException failure) {
            if (failure.getCause() instanceof Error error) {
                throw error;
            }
            throw failure.getCause() instanceof IOException own ? own : new IOException(failure.getCause());
        }
    }
}
