package dev.kyjvm.plugin;

import dev.kyjvm.Plugin;
import dev.kyjvm.engine.Proxies;
import dev.kyjvm.engine.Tls;
import dev.kyjvm.plugin.observe.RequestId;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.UnaryOperator;

/** Options that go together. A later option overrides a preset's. */
public final class Presets {
    private Presets() {}

    /** 3 retries, on 408, 429, 500, 502, 503 and 504, with full jitter and a back-off of at most 2 s. */
    public static Plugin retry() {
        return Plugin.of(
                "retry-preset",
                options -> options.retry(retry -> retry.limit(3)
                        .statusCodes(408, 429, 500, 502, 503, 504)
                        .jitter(true)
                        .backoffLimit(Duration.ofSeconds(2))));
    }

    /** The environment's proxies and SSL_CERT_FILE, the retry preset, a request id, a timeout of 15 s and replies of 10 MB. */
    public static Plugin corporate() {
        return corporate(UnaryOperator.identity());
    }

    /** Also trusts the certificates in this PEM file. */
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
