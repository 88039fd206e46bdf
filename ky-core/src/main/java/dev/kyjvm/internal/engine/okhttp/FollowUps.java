package dev.kyjvm.internal.engine.okhttp;

import java.io.IOException;
import java.net.ProtocolException;
import okhttp3.Interceptor;
import okhttp3.Response;

/**
 * OkHttp tries a host's other addresses only where it may also send a request again, and no setting stops it from
 * acting on some statuses. So the layer that does those things is shown a status and a failure that it leaves alone.
 */
final class FollowUps {
    private static final int OFFSET = 1000;

    private FollowUps() {}

    /** OkHttp never recovers from this kind. */
    private static final class Final extends ProtocolException {
        private static final long serialVersionUID = 1L;

        final IOException failure;

        Final(IOException failure) {
            this.failure = failure;
        }
    }

    /** A client that keeps its own proxy must see a 407, to ask its own authenticator. */
    static Response hide(Interceptor.Chain chain, boolean keepsProxy) throws IOException {
        Response response;
        try {
            response = chain.proceed(chain.request());
        } catch (IOException failure) {
            throw new Final(failure);
        }
        int status = response.code();
        return (status == 407 && !keepsProxy) || status == 408 || status == 421 || status == 503
                ? response.newBuilder().code(status + OFFSET).build()
                : response;
    }

    static Response restore(Interceptor.Chain chain) throws IOException {
        Response response;
        try {
            response = chain.proceed(chain.request());
        } catch (Final hidden) {
            throw hidden.failure;
        }
        return response.code() > OFFSET
                ? response.newBuilder().code(response.code() - OFFSET).build()
                : response;
    }
}
