package dev.kyjvm.spring.internal.observe;

import dev.kyjvm.Phase;
import dev.kyjvm.Plugin;
import io.micrometer.tracing.Tracer;
import io.micrometer.tracing.propagation.Propagator;
import java.util.Optional;
import org.springframework.beans.factory.BeanFactory;

/** Traces calls with the application's Micrometer tracer. */
public final class MicrometerTracing {
    private static final String OPEN_TELEMETRY_BRIDGE = "io.micrometer.tracing.otel.bridge.OtelTracer";

    private MicrometerTracing() {}

    /** On OpenTelemetry the library's own plugin makes the spans, since it follows the semantic conventions. */
    public static Optional<Plugin> find(BeanFactory beans, Optional<Plugin> openTelemetry) {
        Tracer tracer = beans.getBeanProvider(Tracer.class).getIfAvailable();
        Propagator propagator = beans.getBeanProvider(Propagator.class).getIfAvailable();
        if (tracer == null || propagator == null) {
            return Optional.empty();
        }
        boolean isOnOpenTelemetry = tracer.getClass().getName().equals(OPEN_TELEMETRY_BRIDGE);
        return Optional.of(Plugin.of("tracing", options -> {
            options.interceptAttemptAsync(Phase.CACHE.before(), new BaggageStage(tracer, propagator));
            if (isOnOpenTelemetry && openTelemetry.isPresent()) {
                openTelemetry.get().configure(options);
            } else {
                options.carry(new TraceCarrier(tracer.currentTraceContext()));
                options.interceptAttemptAsync(Phase.HEDGE.after(), new AttemptOutcome());
                options.interceptHopAsync(new HopSpans(tracer, propagator));
            }
        }));
    }
}
