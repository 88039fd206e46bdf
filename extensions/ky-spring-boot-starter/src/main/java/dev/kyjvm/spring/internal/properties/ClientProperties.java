package dev.kyjvm.spring.internal.properties;

import dev.kyjvm.Redirect;
import dev.kyjvm.TypeCheck;
import dev.kyjvm.plugin.observe.Logging;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.unit.DataSize;

/**
 * The properties of one client. Null stands for one that is not set. An IDE completes keys from these records, and
 * {@code spring-configuration-metadata.json} describes each key.
 */
public record ClientProperties(
        @Nullable String baseUrl,
        @Nullable Map<String, String> headers,
        @Nullable Map<String, String> secretHeaders,
        @Nullable Duration timeout,
        @Nullable Duration totalTimeout,
        @Nullable Duration connectTimeout,
        @Nullable Duration idleTimeout,
        @Nullable DataSize maxResponseSize,
        @Nullable Redirect redirect,
        @Nullable TypeCheck typeCheck,
        @Nullable Boolean showServerReason,
        @Nullable String sslBundle,
        @Nullable Retry retry,
        @Nullable Proxy proxy,
        @Nullable AddressRules addresses,
        @Nullable Credentials auth,
        @Nullable Caching cache,
        @Nullable Toggle dedupe,
        @Nullable Breaker circuitBreaker,
        @Nullable Limiter rateLimiter,
        @Nullable Budget retryBudget,
        @Nullable Hedging hedge,
        @Nullable IdHeader idempotencyKey,
        @Nullable IdHeader requestId,
        @Nullable Log logging,
        @Nullable Toggle metrics,
        @Nullable Toggle tracing) {
    /** The properties of a plugin. Any of them switches it on, unless {@code enabled} is false. */
    public interface Switchable {
        @Nullable
        Boolean enabled();

        default boolean isOn() {
            return !Objects.equals(enabled(), false);
        }
    }

    public enum ProxySource {
        SYSTEM,
        ENVIRONMENT,
        NONE
    }

    public record Retry(
            @Nullable Integer limit,
            @Nullable List<String> methods,
            @Nullable List<Integer> statusCodes,
            @Nullable Duration delay,
            @Nullable Duration backoffLimit,
            @Nullable Duration maxRetryAfter,
            @Nullable Boolean jitter,
            @Nullable Boolean retryOnTimeout,
            @Nullable Boolean retryUnsent) {}

    public record Proxy(
            @Nullable String url,
            @Nullable ProxySource source,
            @Nullable List<String> exceptions) {}

    public record AddressRules(
            @Nullable Boolean publicOnly,
            @Nullable List<String> allowed,
            @Nullable List<String> denied) {}

    public record Credentials(
            @Nullable Basic basic,
            @Nullable String bearerToken,
            @Nullable ApiKey apiKey,
            @Nullable Grant clientCredentials) {}

    public record Basic(@Nullable String username, @Nullable String password) {}

    public record ApiKey(
            @Nullable String header,
            @Nullable String searchParam,
            @Nullable String value) {}

    public record Grant(
            @Nullable String tokenUrl,
            @Nullable String clientId,
            @Nullable String clientSecret,
            @Nullable List<String> scope,
            @Nullable Boolean secretInBody) {}

    public record Caching(
            @Nullable Boolean enabled,
            @Nullable Duration ttl,
            @Nullable Duration staleWhileRevalidate,
            @Nullable Duration staleIfError,
            @Nullable Integer maxEntries,
            @Nullable DataSize maxSize)
            implements Switchable {}

    public record Toggle(@Nullable Boolean enabled) implements Switchable {}

    public record Breaker(
            @Nullable Boolean enabled,
            @Nullable Integer failureThreshold,
            @Nullable List<Integer> failureStatusCodes,
            @Nullable Duration openFor)
            implements Switchable {}

    public record Limiter(
            @Nullable Boolean enabled,
            @Nullable Integer capacity,
            @Nullable Double perSecond,
            @Nullable Integer maxQueue,
            @Nullable Duration maxWait,
            @Nullable Integer maxInFlight)
            implements Switchable {}

    public record Budget(
            @Nullable Boolean enabled,
            @Nullable Double ratio,
            @Nullable Integer reserve) implements Switchable {}

    public record Hedging(
            @Nullable Boolean enabled, @Nullable Duration after) implements Switchable {}

    public record IdHeader(
            @Nullable Boolean enabled, @Nullable String header) implements Switchable {}

    public record Log(
            @Nullable Boolean enabled,
            Logging.@Nullable Detail detail,
            @Nullable List<String> maskHeaders,
            @Nullable List<String> maskFields)
            implements Switchable {}
}
