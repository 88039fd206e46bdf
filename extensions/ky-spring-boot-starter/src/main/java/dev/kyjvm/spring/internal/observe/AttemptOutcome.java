package dev.kyjvm.spring.internal.observe;

import dev.kyjvm.CallState;
import dev.kyjvm.Interceptor;
import dev.kyjvm.Key;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.spi.CacheIdentity;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Tells a hop how its attempt has ended. The hop itself sees only a cancellation where the attempt has timed out. */
final class AttemptOutcome implements Interceptor.Async {
    private static final Key<@Nullable CompletableFuture<Optional<Throwable>>> LATEST = Key.of("attempt outcome");

    /** The failure, if any, of the attempt that this call has started last. */
    static CompletionStage<Optional<Throwable>> of(CallState call) {
        return Objects.requireNonNull(call.<@Nullable CompletableFuture<Optional<Throwable>>>attribute(LATEST));
    }

    @Override
    public CompletionStage<Response> intercept(Request request, Interceptor.Chain chain) {
        CompletableFuture<Optional<Throwable>> outcome = new CompletableFuture<>();
        chain.call().<@Nullable CompletableFuture<Optional<Throwable>>>setAttribute(LATEST, outcome);
        return chain.proceedAsync(request)
                .whenComplete((response, failure) -> outcome.complete(Optional.ofNullable(failure)));
    }

    @Override
    public CacheIdentity cacheIdentity() {
        return CacheIdentity.NEUTRAL;
    }
}
