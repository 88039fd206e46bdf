package dev.kyjvm.plugin.observe;

import dev.kyjvm.CallEvent;
import dev.kyjvm.CallListener;
import dev.kyjvm.CallState;
import dev.kyjvm.Options;
import dev.kyjvm.Plugin;
import dev.kyjvm.http.Response;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;

/**
 * Records calls in Micrometer. It needs {@code io.micrometer:micrometer-core}. The plugin's name is {@code metrics}.
 *
 * <p>The timer {@code ky.client.requests} measures each call as a whole, with its retries. The counters
 * {@code ky.client.retries} and {@code ky.client.violations} count retries and reported type violations. All have the
 * tags {@code method}, {@code host} and {@code uri}, which is the path template or {@code none}. The timer also has
 * {@code status}, {@code outcome} and {@code exception}.
 */
public final class Metrics implements Plugin {
    private static final String NONE = "none";

    private final MeterRegistry registry;

    private Metrics(MeterRegistry registry) {
        this.registry = registry;
    }

    /** Creates a plugin that records into this registry. Each meter is registered when it gets its first value. */
    public static Metrics create(MeterRegistry registry) {
        return new Metrics(registry);
    }

    @Override
    public String name() {
        return "metrics";
    }

    @Override
    public void configure(Options.Builder options) {
        options.listener(new CallListener() {
            @Override
            public void onRetry(CallEvent.Retry event) {
                registry.counter("ky.client.retries", place(event.call())).increment();
            }

            @Override
            public void onViolations(CallEvent.Violations event) {
                registry.counter("ky.client.violations", place(event.call()))
                        .increment(event.violations().size());
            }

            @Override
            public void onSuccess(CallEvent.Success event) {
                time(event, Labels.isError(event.response().status()) ? "error" : "success", NONE);
            }

            @Override
            public void onError(CallEvent.Failure event) {
                if (!event.afterSuccess()) {
                    time(event, "error", event.error().getClass().getSimpleName());
                }
            }

            @Override
            public void onCancel(CallEvent event) {
                time(event, "cancelled", NONE);
            }
        });
    }

    private void time(CallEvent event, String outcome, String exception) {
        Response response = event.call().response();
        String status = response == null ? NONE : Integer.toString(response.status());
        registry.timer(
                        "ky.client.requests",
                        place(event.call()).and("status", status, "outcome", outcome, "exception", exception))
                .record(event.elapsed());
    }

    private static Tags place(CallState call) {
        String template = call.pathTemplate();
        return Tags.of(
                "method",
                Labels.method(call.request()),
                "host",
                call.request().url().host(),
                "uri",
                template == null ? NONE : template);
    }
}
