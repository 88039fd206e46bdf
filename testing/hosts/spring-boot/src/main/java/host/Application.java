package host;

import dev.kyjvm.http.CacheStatus;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.plugin.cache.Cache;
import dev.kyjvm.plugin.observe.Metrics;
import dev.kyjvm.plugin.observe.Tracing;
import dev.kyjvm.plugin.redis.RedisStore;
import io.micrometer.context.ContextRegistry;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Scope;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import org.slf4j.MDC;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ApplicationContext;

@SpringBootApplication
public class Application implements CommandLineRunner {
    private static final ThreadLocal<String> TENANT = new ThreadLocal<>();

    private final ApplicationContext beans;

    Application(ApplicationContext beans) {
        this.beans = beans;
    }

    public static void main(String[] args) {
        SpringApplication.run(Application.class, args);
    }

    @Override
    public void run(String... args) throws Exception {
        ContextRegistry.getInstance().registerThreadLocalAccessor("tenant", TENANT);
        try (RedisStore redis = RedisStore.connect(System.getProperty("host.redis"))) {
            MainJob.run(api -> {
                OwnJackson.check(api, beans);
                meters(api);
                spans(api);
                context(api);
                cache(api, redis);
            });
        }
    }

    private static void meters(Ky api) {
        MeterRegistry meters = new SimpleMeterRegistry();
        api.get("flaky", o -> o.use(Metrics.create(meters))).blocking().send();
        Expect.equal(
                1L,
                meters.get("ky.client.requests").tag("status", "200").timer().count());
        Expect.equal(1.0, meters.get("ky.client.retries").counter().count());
    }

    private static void spans(Ky api) throws Exception {
        InMemorySpanExporter spans = InMemorySpanExporter.create();
        SdkTracerProvider tracers = SdkTracerProvider.builder()
                .addSpanProcessor(SimpleSpanProcessor.create(spans))
                .build();
        Tracing tracing = Tracing.create(
                OpenTelemetrySdk.builder().setTracerProvider(tracers).build());
        Span parent = tracers.get("host").spanBuilder("parent").startSpan();
        try (Scope unused = parent.makeCurrent()) {
            api.get("users", o -> o.use(tracing)).send().get();
        }
        Expect.equal(
                parent.getSpanContext(), spans.getFinishedSpanItems().get(0).getParentSpanContext());
    }

    private static void context(Ky api) throws Exception {
        TENANT.set("acme");
        MDC.put("user", "ada");
        Ky telling = api.extend(o ->
                o.beforeRequest((request, call) -> request.withHeader("Who", MDC.get("user") + " of " + TENANT.get())));
        Expect.equal("ada of acme", telling.get("header?Who").text().get());
        MDC.clear();
        TENANT.remove();
        Expect.equal("null of null", telling.get("header?Who").text().get());
    }

    private static void cache(Ky api, RedisStore redis) {
        Ky caching = api.extend(o -> o.use(Cache.create(c -> c.store(redis))));
        caching.delete("profile").blocking().send();
        Expect.equal(CacheStatus.MISS, caching.get("profile").blocking().send().cacheStatus());
        Expect.equal(CacheStatus.HIT, caching.get("profile").blocking().send().cacheStatus());
    }
}
