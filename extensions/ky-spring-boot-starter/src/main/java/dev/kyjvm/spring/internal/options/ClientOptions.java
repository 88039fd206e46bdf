package dev.kyjvm.spring.internal.options;

import dev.kyjvm.Options;
import dev.kyjvm.RetryPolicy;
import dev.kyjvm.engine.Addresses;
import dev.kyjvm.engine.Proxies;
import dev.kyjvm.spring.internal.properties.ClientProperties;
import dev.kyjvm.spring.internal.properties.PropertyPath;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.ssl.SslBundles;

/** Applies a client's properties. One that is not set keeps the library's default. */
public final class ClientOptions {
    /** More would overflow. */
    private static final int MOST_DOUBLINGS = 30;

    private ClientOptions() {}

    public static void apply(
            PropertyPath path, ClientProperties client, ObjectProvider<SslBundles> bundles, Options.Builder options) {
        path.set("base-url", client.baseUrl(), url -> BaseUrl.apply(url, options));
        path.set("headers", client.headers(), all -> headers(path.at("headers"), all, options::header));
        path.set(
                "secret-headers",
                client.secretHeaders(),
                all -> headers(path.at("secret-headers"), all, options::secretHeader));
        path.set("timeout", client.timeout(), options::timeout);
        path.set("total-timeout", client.totalTimeout(), options::totalTimeout);
        path.set("connect-timeout", client.connectTimeout(), options::connectTimeout);
        path.set("idle-timeout", client.idleTimeout(), options::idleTimeout);
        path.set("max-response-size", client.maxResponseSize(), size -> options.maxResponseSize(size.toBytes()));
        path.set("redirect", client.redirect(), options::redirect);
        path.set("type-check", client.typeCheck(), options::typeCheck);
        path.set("show-server-reason", client.showServerReason(), options::showServerReason);
        path.set("retry", client.retry(), retry -> options.retry(policy -> retry(path.at("retry"), retry, policy)));
        path.set("proxy", client.proxy(), proxy -> options.proxies(proxies(path.at("proxy"), proxy)));
        path.set("addresses", client.addresses(), rules -> options.addresses(addresses(path.at("addresses"), rules)));
        path.set("ssl-bundle", client.sslBundle(), name -> options.tls(BundleTls.of(bundles, name)));
        path.set("auth", client.auth(), auth -> AuthOptions.apply(path.at("auth"), auth, options));
        CredentialConflicts.refuse(path, client);
        PluginOptions.apply(path, client, options);
    }

    private static void headers(PropertyPath path, Map<String, String> headers, BiConsumer<String, String> setter) {
        headers.forEach((name, value) -> {
            // The variable ..._HEADERS_X_API_KEY arrives as x.api.key, which is not the header that was meant.
            if (name.contains(".")) {
                throw path.at(name)
                        .mistake(
                                "this header's name has a dot. Name the header in a file, with a ${VARIABLE} as its value");
            }
            path.set(name, value, text -> setter.accept(name, text));
        });
    }

    private static void retry(PropertyPath path, ClientProperties.Retry retry, RetryPolicy.Builder policy) {
        path.set("limit", retry.limit(), policy::limit);
        path.set("methods", retry.methods(), methods -> policy.methods(methods.toArray(String[]::new)));
        path.set("status-codes", retry.statusCodes(), codes -> policy.statusCodes(toArray(codes)));
        path.set("delay", retry.delay(), first -> policy.delay(doubling(first)));
        path.set("backoff-limit", retry.backoffLimit(), policy::backoffLimit);
        path.set("max-retry-after", retry.maxRetryAfter(), policy::maxRetryAfter);
        path.set("jitter", retry.jitter(), (Boolean jitter) -> policy.jitter(jitter));
        path.set("retry-on-timeout", retry.retryOnTimeout(), policy::retryOnTimeout);
        path.set("retry-unsent", retry.retryUnsent(), policy::retryUnsent);
    }

    private static IntFunction<Duration> doubling(Duration first) {
        if (first.isNegative()) {
            throw new IllegalArgumentException("it cannot be negative");
        }
        return retry -> first.multipliedBy(1L << Math.min(retry - 1, MOST_DOUBLINGS));
    }

    private static Proxies proxies(PropertyPath path, ClientProperties.Proxy proxy) {
        String url = proxy.url();
        if (url != null && proxy.source() != null) {
            throw path.mistake("set url or source, not both");
        }
        Proxies proxies = url != null
                ? path.at("url").check(() -> Proxies.of(url))
                : switch (Objects.requireNonNullElse(proxy.source(), ClientProperties.ProxySource.SYSTEM)) {
                    case SYSTEM -> Proxies.system();
                    case ENVIRONMENT -> Proxies.fromEnvironment();
                    case NONE -> Proxies.none();
                };
        List<String> exceptions = proxy.exceptions();
        return exceptions == null
                ? proxies
                : path.at("exceptions").check(() -> proxies.withExceptions(exceptions.toArray(String[]::new)));
    }

    private static Addresses addresses(PropertyPath path, ClientProperties.AddressRules rules) {
        Addresses allowed = allowedAddresses(path, rules);
        List<String> denied = rules.denied();
        return denied == null || denied.isEmpty()
                ? allowed
                : path.at("denied").check(() -> allowed.withDenied(denied.toArray(String[]::new)));
    }

    private static Addresses allowedAddresses(PropertyPath path, ClientProperties.AddressRules rules) {
        boolean isPublic = Objects.equals(rules.publicOnly(), true);
        List<String> blocks = rules.allowed();
        if (blocks == null) {
            return isPublic ? Addresses.publicOnly() : Addresses.any();
        }
        // An empty list, as from an empty variable, must not switch the filter off.
        Addresses start = isPublic ? Addresses.publicOnly() : Addresses.none();
        return blocks.isEmpty()
                ? start
                : path.at("allowed").check(() -> start.withAllowed(blocks.toArray(String[]::new)));
    }

    static int[] toArray(List<Integer> numbers) {
        return numbers.stream().mapToInt(Integer::intValue).toArray();
    }
}
