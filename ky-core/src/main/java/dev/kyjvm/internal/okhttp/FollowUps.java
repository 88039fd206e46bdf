package dev.kyjvm.internal.okhttp;

import java.io.IOException;
import okhttp3.Interceptor;
import okhttp3.Response;

/** No setting stops OkHttp from acting on 407, 421 and 503, so the layer that does so is shown another status. */
final class FollowUps {
    private static final int OFFSET = 1000;

    private FollowUps() {}

    /** A client that keeps its own proxy must see a 407, to ask its own authenticator. */
    static Response hideStatus(Interceptor.Chain chain, boolean keepsProxy) throws IOException {
        Response response = chain.proceed(chain.request());
        int status = response.code();
        return (status == 407 && !keepsProxy) || status == 421 || status == 503
                ? response.newBuilder().code(status + OFFSET).build()
                : response;
    }

    static Response restoreStatus(Interceptor.Chain chain) throws IOException {
        Response response = chain.proceed(chain.request());
        return response.code() > OFFSET
                ? response.newBuilder().code(response.code() - OFFSET).build()
                : response;
    }
}
