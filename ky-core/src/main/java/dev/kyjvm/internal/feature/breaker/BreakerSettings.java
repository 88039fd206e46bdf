package dev.kyjvm.internal.feature.breaker;

import dev.kyjvm.http.Request;
import dev.kyjvm.plugin.resilience.CircuitBreaker;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/** The settings of one breaker. Never changed once a CircuitBreaker holds them. */
public final class BreakerSettings {
    public Function<Request, String> scope = request -> request.url().origin();
    public int failureThreshold = 5;
    public Duration openFor = Duration.ofSeconds(5);
    public Set<Integer> failureStatusCodes = new HashSet<>(Arrays.asList(500, 502, 503, 504));
    public boolean answersWhenOpen;
    public final List<CircuitBreaker.StateListener> listeners = new CopyOnWriteArrayList<>();
}
