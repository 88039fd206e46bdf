package dev.kyjvm.spring.internal;

import dev.kyjvm.KyClient;
import dev.kyjvm.Options;
import dev.kyjvm.Plugin;
import dev.kyjvm.dsl.InterfacesKt;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.spring.KyCustomizer;
import dev.kyjvm.spring.internal.context.AuthenticationCarrier;
import dev.kyjvm.spring.internal.context.RequestCarrier;
import dev.kyjvm.spring.internal.json.ApplicationCodec;
import dev.kyjvm.spring.internal.mock.MockEngineConfiguration;
import dev.kyjvm.spring.internal.observe.ApplicationMetrics;
import dev.kyjvm.spring.internal.observe.MicrometerTracing;
import dev.kyjvm.spring.internal.observe.OpenTelemetryTracing;
import dev.kyjvm.spring.internal.options.ClientOptions;
import dev.kyjvm.spring.internal.properties.ClientProperties;
import dev.kyjvm.spring.internal.properties.PropertyPath;
import dev.kyjvm.spring.internal.properties.PropertyReader;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.ApplicationContext;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ClassUtils;

/** Makes the beans that {@link BeanRegistrar} defines. A class that uses an optional library loads only with it. */
public final class ClientFactory {
    private final ApplicationContext beans;
    private final Map<String, ClientProperties> clients;

    ClientFactory(List<String> names, ApplicationContext beans) {
        this.beans = beans;
        clients = PropertyReader.read(beans.getEnvironment(), names);
    }

    public KyClient client(String name) {
        ClientProperties properties = Objects.requireNonNull(clients.get(name));
        Options.Builder options = Options.builder();
        ClientOptions.apply(PropertyPath.ofClient(name), properties, beans.getBeanProvider(SslBundles.class), options);
        carryContext(options);
        observe(properties, options);
        beans.getBeanProvider(KyCustomizer.class).orderedStream().forEach(each -> each.customize(name, options));
        if (options.build().codec() == null) {
            options.codec(ApplicationCodec.find(beans));
        }
        MockEngineConfiguration.engineIn(beans).ifPresent(options::engine);
        return KyClient.create(options.build());
    }

    public Ky ky(KyClient client) {
        return Ky.of(client);
    }

    public <T> T api(Class<T> type, KyClient client) {
        boolean isKotlin = KotlinDetector.isKotlinType(type) && has("dev.kyjvm.dsl.InterfacesKt");
        return isKotlin ? InterfacesKt.api(client, type) : Ky.of(client).api(type);
    }

    private void carryContext(Options.Builder options) {
        if (has("org.springframework.security.core.context.SecurityContextHolder")) {
            AuthenticationCarrier.addTo(options, beans);
        }
        if (has("org.springframework.web.context.request.RequestContextHolder")
                && has("jakarta.servlet.ServletRequest")) {
            options.carry(new RequestCarrier());
        }
    }

    private void observe(ClientProperties properties, Options.Builder options) {
        if (!isSwitchedOff(properties.metrics()) && has("io.micrometer.core.instrument.MeterRegistry")) {
            ApplicationMetrics.find(beans).ifPresent(options::use);
        }
        if (!isSwitchedOff(properties.tracing())) {
            Optional<Plugin> openTelemetry =
                    has("io.opentelemetry.api.OpenTelemetry") ? OpenTelemetryTracing.find(beans) : Optional.empty();
            Optional<Plugin> micrometer = has("io.micrometer.tracing.Tracer")
                    ? MicrometerTracing.find(beans, openTelemetry)
                    : Optional.empty();
            micrometer.or(() -> openTelemetry).ifPresent(options::use);
        }
    }

    private static boolean isSwitchedOff(ClientProperties.@Nullable Toggle toggle) {
        return toggle != null && !toggle.isOn();
    }

    private boolean has(String className) {
        return ClassUtils.isPresent(className, beans.getClassLoader());
    }
}
