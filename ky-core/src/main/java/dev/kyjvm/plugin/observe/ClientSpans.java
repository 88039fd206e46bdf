package dev.kyjvm.plugin.observe;

import dev.kyjvm.CallState;
import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.http.NetworkPhase;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Timings;
import dev.kyjvm.internal.call.CallTagger;
import dev.kyjvm.internal.feature.observe.CallTrace;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.metrics.DoubleHistogram;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapPropagator;
import java.net.SocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Gives each call a trace under the caller's span, and records a span and a duration for each of its requests. */
final class ClientSpans implements CallTagger {
    private static final String SCOPE = "dev.kyjvm";
    private static final String BAGGAGE = "baggage";
    private static final List<Double> BUCKET_SECONDS =
            Arrays.asList(0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1.0, 2.5, 5.0, 7.5, 10.0);

    private final HttpAttributes conventions = new HttpAttributes();
    private final OpenTelemetry telemetry;
    private final Tracer tracer;
    private final DoubleHistogram durations;

    ClientSpans(OpenTelemetry telemetry) {
        this.telemetry = telemetry;
        tracer = telemetry.getTracer(SCOPE);
        durations = telemetry
                .getMeter(SCOPE)
                .histogramBuilder("http.client.request.duration")
                .setDescription("Duration of HTTP client requests.")
                .setUnit("s")
                .setExplicitBucketBoundariesAdvice(BUCKET_SECONDS)
                .build();
    }

    @Override
    public Object capture() {
        return Context.current();
    }

    @Override
    public Request apply(Request request, CallState call, @Nullable Object captured) {
        Context parent = (Context) Objects.requireNonNull(captured);
        call.setAttribute(CallTrace.KEY, new Trace(parent));
        // Baggage can name a tenant, so the cache and dedupe must see it, unlike the headers that name a span.
        String baggage =
                propagator().fields().contains(BAGGAGE) ? headersOf(parent).get(BAGGAGE) : null;
        return baggage == null ? request : request.withHeader(BAGGAGE, baggage);
    }

    private TextMapPropagator propagator() {
        return telemetry.getPropagators().getTextMapPropagator();
    }

    private Map<String, String> headersOf(Context context) {
        Map<String, String> headers = new LinkedHashMap<>();
        propagator().inject(context, headers, (carrier, name, value) -> headers.put(name, value));
        return headers;
    }

    private final class Trace implements CallTrace {
        private final Context parent;
        private final AtomicInteger sent = new AtomicInteger();

        Trace(Context parent) {
            this.parent = parent;
        }

        @Override
        public RequestSpan start(Request request, @Nullable String template, Instant now) {
            Attributes shared = conventions.ofRequest(request);
            Span span = tracer.spanBuilder(conventions.spanName(request, template))
                    .setSpanKind(SpanKind.CLIENT)
                    .setParent(parent)
                    .setAllAttributes(shared)
                    .setAllAttributes(conventions.ofSpanAlone(request, template, sent.getAndIncrement()))
                    .startSpan();
            return new OpenSpan(parent.with(span), shared, now);
        }
    }

    private final class OpenSpan implements CallTrace.RequestSpan {
        private final Context context;
        private final Attributes ofRequest;
        private final Instant start;
        private volatile @Nullable ResponseHead head;

        OpenSpan(Context context, Attributes ofRequest, Instant start) {
            this.context = context;
            this.ofRequest = ofRequest;
            this.start = start;
        }

        @Override
        public Map<String, String> headers() {
            return headersOf(context);
        }

        @Override
        public void received(ResponseHead received) {
            head = received;
        }

        @Override
        public void measured(Timings timings) {
            Span.fromContext(context).setAllAttributes(NetworkAttributes.of(timings));
        }

        @Override
        public void reached(@Nullable SocketAddress peer, @Nullable NetworkPhase failedPhase) {
            Span.fromContext(context).setAllAttributes(NetworkAttributes.of(peer, failedPhase));
        }

        @Override
        public void end(@Nullable Class<? extends Throwable> failure, Instant now) {
            Attributes outcome = HttpAttributes.ofOutcome(head, failure);
            Span span = Span.fromContext(context).setAllAttributes(outcome);
            if (outcome.get(HttpAttributes.ERROR_TYPE) != null) {
                span.setStatus(StatusCode.ERROR);
            }
            span.end();
            double seconds = Math.max(0, Duration.between(start, now).toNanos() / 1e9);
            durations.record(seconds, ofRequest.toBuilder().putAll(outcome).build(), context);
        }
    }
}
