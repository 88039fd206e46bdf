package dev.kyjvm.plugin;

import dev.kyjvm.Plugin;
import dev.kyjvm.engine.Proxies;
import dev.kyjvm.engine.Tls;
import dev.kyjvm.plugin.observe.RequestId;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.UnaryOperator;

/**
 * Ready-made bundles of options. An option that you set after the preset overrides the preset's value.
 *
 * <pre>{@code
 * Ky api = Ky.create(o -> o.use(Presets.corporate()).timeout(Duration.ofSeconds(30)));
 * }</pre>
 */
public final class Presets {
    private Presets() {}

    /**
     * Sets 3 retries on 408, 429, 500, 502, 503 and 504, with full jitter and a back-off of at most 2 s. The plugin's
     * name is {@code retry-preset}.
     */
    public static Plugin retry() {
        return Plugin.of(
                "retry-preset",
                options -> options.retry(retry -> retry.limit(3)
                        .statusCodes(408, 429, 500, 502, 503, 504)
                        .jitter(true)
                        .backoffLimit(Duration.ofSeconds(2))));
    }

    /**
     * Sets up a client for a company network. It uses the proxies of {@link Proxies#fromEnvironment()}, and trusts the
     * file that {@code SSL_CERT_FILE} names. It adds {@link #retry} and a {@link RequestId}, sets a timeout of 15 s,
     * and limits replies to 10 MB. The plugin's name is {@code corporate}.
     */
    public static Plugin corporate() {
        return corporate(UnaryOperator.identity());
    }

    /**
     * Like {@link #corporate()}, and also trusts the certificates in this file, which is read when the plugin is used.
     */
    public static Plugin corporate(Path extraAuthorities) {
        return corporate(tls -> tls.withTrustedPem(extraAuthorities));
    }

    private static Plugin corporate(UnaryOperator<Tls> trust) {
        return Plugin.of(
                "corporate",
                options -> options.proxies(Proxies.fromEnvironment())
                        .tls(trust.apply(options.build().tls().withSslCertFile()))
                        .use(retry())
                        .use(RequestId.create())
                        .timeout(Duration.ofSeconds(15))
                        .maxResponseSize(10_000_000));
    }
}
