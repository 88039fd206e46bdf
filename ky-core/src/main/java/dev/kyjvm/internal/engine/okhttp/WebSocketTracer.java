package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.http.NetworkPhase;
import dev.kyjvm.internal.engine.common.PrivateField;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import okhttp3.Call;
import okhttp3.Connection;
import okhttp3.EventListener;
import okhttp3.Interceptor;
import okhttp3.Response;

/**
 * Reports the phases of a WebSocket's handshake. OkHttp makes that call without the client's listener and network
 * interceptors, so this interceptor gives it a listener.
 */
final class WebSocketTracer extends ConnectListener implements Interceptor {
    private static final NewerMethod ADD_LISTENER =
            new NewerMethod(Call.class, "addEventListener", EventListener.class);
    private static final PrivateField LISTENER = new PrivateField(EventListener.class);
    private static final Duration LONGEST_LIMIT = Duration.ofMillis(Integer.MAX_VALUE);

    private final EngineRequest request;
    private volatile boolean isListening;

    WebSocketTracer(EngineRequest request) {
        super(request.trace());
        this.request = request;
    }

    @Override
    public Response intercept(Chain chain) throws IOException {
        isListening = isListening || listenTo(chain.call());
        if (!isListening) {
            return proceedUnobserved(chain);
        }
        try {
            return chain.proceed(chain.request());
        } catch (IOException failure) {
            if (!chain.call().isCanceled()) {
                reportPlaceOf(failure);
            }
            throw failure;
        }
    }

    /** OkHttp checks for a cancellation between this and its first write. */
    @Override
    public void connectionAcquired(Call call, Connection connection) {
        if (!sendingOn(connection)) {
            call.cancel();
        }
    }

    private boolean listenTo(Call call) {
        if (ADD_LISTENER.exists()) {
            ADD_LISTENER.callOn(call, this);
            return true;
        }
        if (LISTENER.valueIn(call) == null) {
            return false;
        }
        try {
            LISTENER.replaceIn(call, this);
            return true;
        } catch (IllegalAccessException isFinal) {
            return false;
        }
    }

    /** OkHttp's own limit covers neither the look-up nor TLS, but it is the only one that needs no listener. */
    private Response proceedUnobserved(Chain chain) throws IOException {
        if (!request.trace().sendingUnobserved()) {
            throw new IOException("the request was given up before it was sent");
        }
        Duration limit = request.connectTimeout();
        if (limit == null) {
            return chain.proceed(chain.request());
        }
        int millis = limit.compareTo(LONGEST_LIMIT) > 0 ? Integer.MAX_VALUE : (int) limit.toMillis();
        try {
            return chain.withConnectTimeout(Math.max(1, millis), TimeUnit.MILLISECONDS)
                    .proceed(chain.request());
        } catch (SocketTimeoutException silent) {
            request.trace().failedIn(NetworkPhase.CONNECT, true);
            throw silent;
        }
    }
}
