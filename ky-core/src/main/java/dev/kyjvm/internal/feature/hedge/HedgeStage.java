package dev.kyjvm.internal.feature.hedge;

import dev.kyjvm.CallState;
import dev.kyjvm.Interceptor;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.spi.CacheIdentity;
import java.time.Duration;
import java.util.concurrent.CompletionStage;

/**
 * Sends an idempotent request again while the first is still out. Each extra request is paid from the retry budget, if
 * there is one. A call that streams, reports progress or sends a streamed body is never hedged.
 */
public final class HedgeStage implements Interceptor.Async {
    private final Duration delay;
    private final int extraRequests;

    public HedgeStage(Duration delay, int extraRequests) {
        this.delay = delay;
        this.extraRequests = extraRequests;
    }

    @Override
    public CompletionStage<Response> intercept(Request request, Interceptor.Chain chain) {
        CallState call = chain.call();
        Body body = request.body();
        boolean canRace =
                request.idempotent() && (body == null || body.inMemory()) && !call.streams() && !call.reportsProgress();
        return canRace ? new Race(request, chain, delay, extraRequests).start() : chain.proceedAsync(request);
    }

    @Override
    public CacheIdentity cacheIdentity() {
        return CacheIdentity.NEUTRAL;
    }
}
