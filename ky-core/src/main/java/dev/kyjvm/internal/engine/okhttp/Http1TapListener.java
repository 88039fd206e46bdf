package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.engine.ExchangeTrace;
import java.io.IOException;
import java.util.function.Consumer;
import okhttp3.Call;
import okhttp3.Request;

/** Also drives the tap. OkHttp has no other callbacks between writing a request and reading the reply. */
final class Http1TapListener extends ConnectListener {
    private final ConnectionUse use;

    Http1TapListener(ConnectionUse use, ExchangeTrace trace) {
        super(trace);
        this.use = use;
    }

    @Override
    public void requestHeadersEnd(Call call, Request request) {
        withTap(Http1Tap::afterRequestHead);
    }

    @Override
    public void requestBodyEnd(Call call, long byteCount) {
        withTap(Http1Tap::afterRequest);
    }

    @Override
    public void requestFailed(Call call, IOException failure) {
        withTap(Http1Tap::afterRequest);
    }

    private void withTap(Consumer<Http1Tap> step) {
        Http1Tap tap = use.tap();
        if (tap != null) {
            step.accept(tap);
        }
    }
}
