package dev.kyjvm.spring.internal.observe;

import dev.kyjvm.Interceptor;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.spi.CacheIdentity;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.TraceContext;
import io.micrometer.tracing.Tracer;
import io.micrometer.tracing.propagation.Propagator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Gives each request on the wire a client span under the caller's, and the headers that name it. */
record HopSpans(Tracer tracer, Propagator propagator) implements Interceptor.Async {
    private static final int FIRST_ERROR_STATUS = 400;

    @Override
    public CompletionStage<Response> intercept(Request request, Interceptor.Chain chain) {
        Span span = start(request, chain.call().pathTemplate());
        CompletionStage<Optional<Throwable>> attempt = AttemptOutcome.of(chain.call());
        try {
            return chain.proceedAsync(withTraceHeaders(request, span)).whenComplete((response, failure) -> {
                if (failure instanceof CancellationException) {
                    attempt.thenAccept(reason -> end(span, null, reason.orElse(null)));
                } else {
                    end(span, response, failure);
                }
            });
        } catch (RuntimeException failure) {
            end(span, null, failure);
            throw failure;
        }
    }

    @Override
    public CacheIdentity cacheIdentity() {
        return CacheIdentity.NEUTRAL;
    }

    private Span start(Request request, @Nullable String template) {
        Span.Builder span = tracer.spanBuilder()
                .kind(Span.Kind.CLIENT)
                .name(template == null ? request.method() : request.method() + " " + template)
                .tag("http.request.method", request.method())
                .tag("server.address", request.url().host())
                .tag("server.port", Integer.toString(request.url().port()))
                .tag("url.full", request.url().withoutUserInfo().redacted());
        TraceContext parent = tracer.currentTraceContext().context();
        return (parent == null ? span : span.setParent(parent)).start();
    }

    private Request withTraceHeaders(Request request, Span span) {
        Map<String, String> headers = new LinkedHashMap<>();
        propagator.inject(span.context(), headers, (unused, name, value) -> headers.put(name, value));
        Request traced = request;
        for (Map.Entry<String, String> header : headers.entrySet()) {
            traced = traced.withHeader(header.getKey(), header.getValue());
        }
        return traced;
    }

    private static void end(Span span, @Nullable Response response, @Nullable Throwable failure) {
        if (response != null) {
            String status = Integer.toString(response.status());
            span.tag("http.response.status_code", status);
            if (response.status() >= FIRST_ERROR_STATUS) {
                span.tag("error", status);
            }
            ConnectionTags.add(span, response);
        }
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
        if (cause != null && !(cause instanceof CancellationException)) {
            span.error(cause);
            ConnectionTags.add(span, cause);
        }
        span.end();
    }
}
