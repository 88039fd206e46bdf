package dev.kyjvm.spring.internal.options;

import dev.kyjvm.Interceptor;
import dev.kyjvm.Options;
import dev.kyjvm.Phase;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.http.Url;
import dev.kyjvm.spi.CacheIdentity;
import java.util.concurrent.CompletionStage;

/**
 * Spring appends a path to the base URL, which is what the option {@code prefix} does. A prefix is also put before an
 * absolute URL, and overrides {@code baseUrl}. Either would send a call to the wrong place, so both are refused.
 */
final class BaseUrl implements Interceptor.Async {
    private final String prefix;
    private final String basePath;

    private BaseUrl(String prefix) {
        this.prefix = prefix;
        basePath = Url.parse(prefix).path().replaceFirst("/*$", "/");
    }

    static void apply(String url, Options.Builder options) {
        if (!url.matches("(?i)https?://.*")) {
            throw new IllegalArgumentException("it must start with https:// or http://");
        }
        if (!url.equals(url.strip())) {
            throw new IllegalArgumentException("it ends in a space");
        }
        options.prefix(url).interceptAttemptAsync("base-url", Phase.AUTH.before(), new BaseUrl(url));
    }

    @Override
    public CompletionStage<Response> intercept(Request request, Interceptor.Chain chain) {
        Options options = chain.call().options();
        if (prefix.equals(options.prefix())) {
            if (options.baseUrl() != null) {
                throw new IllegalArgumentException(
                        "baseUrl has no effect on a client that has a base-url property: set prefix instead");
            }
            String path = request.url().path();
            if (path.startsWith("http://", basePath.length()) || path.startsWith("https://", basePath.length())) {
                throw new IllegalArgumentException(
                        "This client appends each URL to its base-url: pass a path, or an absolute URL as Url.parse(url)");
            }
        }
        return chain.proceedAsync(request);
    }

    @Override
    public CacheIdentity cacheIdentity() {
        return CacheIdentity.NEUTRAL;
    }
}
