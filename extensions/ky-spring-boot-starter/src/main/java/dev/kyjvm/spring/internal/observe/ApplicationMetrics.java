package dev.kyjvm.spring.internal.observe;

import dev.kyjvm.Plugin;
import dev.kyjvm.plugin.observe.Metrics;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Optional;
import org.springframework.beans.factory.BeanFactory;

/** Records calls in the application's meter registry. */
public final class ApplicationMetrics {
    private ApplicationMetrics() {}

    public static Optional<Plugin> find(BeanFactory beans) {
        return Optional.ofNullable(beans.getBeanProvider(MeterRegistry.class).getIfAvailable())
                .map(Metrics::create);
    }
}
