package dev.kyjvm.spring.internal.observe;

import dev.kyjvm.Plugin;
import dev.kyjvm.plugin.observe.Tracing;
import io.opentelemetry.api.OpenTelemetry;
import java.util.Optional;
import org.springframework.beans.factory.BeanFactory;

/** Traces calls with the application's OpenTelemetry. */
public final class OpenTelemetryTracing {
    private OpenTelemetryTracing() {}

    public static Optional<Plugin> find(BeanFactory beans) {
        return Optional.ofNullable(beans.getBeanProvider(OpenTelemetry.class).getIfAvailable())
                .map(Tracing::create);
    }
}
