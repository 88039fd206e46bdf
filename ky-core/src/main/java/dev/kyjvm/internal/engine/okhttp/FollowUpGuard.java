package dev.kyjvm.internal.engine.okhttp;

import java.io.IOException;
import java.net.ProtocolException;
import okhttp3.Interceptor;
import okhttp3.Response;

/**
 * Keeps OkHttp from sending a request again by itself. Its retries must be on, or it would try only a host's first
 * address, and no setting stops it from acting on a 407, 408, 421 or 503. So {@link #hide} disguises those statuses
 * and every failure below OkHttp's retry layer, and {@link #restore} takes the disguise off above it.
 */
final class FollowUpGuard {
    private static final int OFFSET = 1000;

    private FollowUpGuard() {}

    /** OkHttp never recovers from this kind. */
    private static final class Unrecoverable extends ProtocolException {
        private static final long serialVersionUID = 1L;

        final IOException failure;

        Unrecoverable(IOException failure) {
            this.failure = failure;
        }
    }

    /** A client that keeps its own proxy must see a 407, to ask its own authenticator. */
    static Response hide(Interceptor next, Interceptor.Chain chain, boolean keepsProxy) throws IOException {
        Response response;
        try {
            response = next.intercept(chain);
        } catch (IOException failure) {
            throw new Unrecoverable(failure);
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
        } catch (Unrecoverable hidden) {
            throw hidden.failure;
        }
        return response.code() > OFFSET
                ? response.newBuilder().code(response.code() - OFFSET).build()
                : response;
    }
}
