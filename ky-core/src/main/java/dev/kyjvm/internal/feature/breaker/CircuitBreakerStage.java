package dev.kyjvm.internal.feature.breaker;

import dev.kyjvm.CallState;
import dev.kyjvm.CircuitOpenException;
import dev.kyjvm.Interceptor;
import dev.kyjvm.KyException;
import dev.kyjvm.NetworkException;
import dev.kyjvm.RequestTimeoutException;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.spi.CacheIdentity;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * Refuses requests to a scope that has failed too often in a row, and lets one probe through after a pause. Network
 * errors, timeouts and the failure statuses count. A refusal is never retried.
 */
public final class CircuitBreakerStage implements Interceptor.Async {
    private final BreakerSettings settings;
    private final Circuits circuits;

    public CircuitBreakerStage(BreakerSettings settings, Circuits circuits) {
        this.settings = settings;
        this.circuits = circuits;
    }

    @Override
    public CompletionStage<Response> intercept(Request request, Interceptor.Chain chain) {
        CallState call = chain.call();
        Clock clock = call.options().clock();
        Circuits.Admission admission = circuits.admit(settings.scope.apply(request), clock.instant());
        if (admission.refusedFor != null) {
            return CompletableFuture.completedFuture(refusal(request, chain, admission.refusedFor));
        }
        return chain.proceedAsync(request).whenComplete((response, failure) -> {
            Circuits.Verdict verdict = failure == null ? verdictOn(response) : verdictOn(failure, call);
            circuits.record(admission, verdict, clock.instant());
        });
    }

    @Override
    public CacheIdentity cacheIdentity() {
        return CacheIdentity.NEUTRAL;
    }

    private Response refusal(Request request, Interceptor.Chain chain, Duration wait) {
        if (!settings.answersWhenOpen) {
            throw new CircuitOpenException(wait, chain.call());
        }
        long secondsRoundedUp = (wait.toMillis() + 999) / 1000;
        return chain.finalAnswer(Response.of(request, 503)
                .withStatus(503, "Circuit open")
                .withHeader("Retry-After", Long.toString(secondsRoundedUp)));
    }

    private Circuits.Verdict verdictOn(Response response) {
        boolean hasFailed = settings.failureStatusCodes.contains(response.status());
        return hasFailed ? Circuits.Verdict.FAILING : Circuits.Verdict.HEALTHY;
    }

    /** The error of a call that an interceptor has made says nothing of this server. */
    private static Circuits.Verdict verdictOn(Throwable failure, CallState call) {
        boolean isOutage = failure instanceof NetworkException || failure instanceof RequestTimeoutException;
        boolean isOwn = failure instanceof KyException error && error.callId() == call.id();
        return isOutage && isOwn ? Circuits.Verdict.FAILING : Circuits.Verdict.UNKNOWN;
    }
}
