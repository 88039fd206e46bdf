package dev.kyjvm.plugin.observe;

import dev.kyjvm.Options;
import dev.kyjvm.Plugin;
import dev.kyjvm.internal.call.CallTagger;
import dev.kyjvm.internal.linkage.Linkage;
import io.opentelemetry.api.OpenTelemetry;

/**
 * Follows OpenTelemetry's semantic conventions for HTTP clients. Each request on the wire gets a client span under the
 * caller's span, trace headers of its own, and a value in the histogram {@code http.client.request.duration}. A retry
 * or a redirect is another request, and a cache hit is none. It needs {@code io.opentelemetry:opentelemetry-api}.
 */
public final class Tracing implements Plugin {
    private final CallTagger spans;

    private Tracing(CallTagger spans) {
        this.spans = spans;
    }

    /** Reports to this OpenTelemetry's tracer and meter, and writes the headers of its propagators. */
    public static Tracing create(OpenTelemetry telemetry) {
        return new Tracing(Linkage.explaining(() -> new ClientSpans(telemetry)));
    }

    @Override
    public String name() {
        return "tracing";
    }

    @Override
    public void configure(Options.Builder options) {
        CallTagger.register(options, CallTagger.Kind.TRACE, spans);
    }
}
