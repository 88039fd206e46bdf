package dev.kyjvm.plugin.observe;

import dev.kyjvm.CallEvent;
import dev.kyjvm.CallListener;
import dev.kyjvm.CallState;
import dev.kyjvm.Options;
import dev.kyjvm.Plugin;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.observe.Stamp;
import dev.kyjvm.internal.options.Layers;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanBuilder;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One OpenTelemetry client span for each call, under the caller's, after the HTTP semantic conventions. It needs
 * {@code io.opentelemetry:opentelemetry-api}.
 */
public final class Tracing implements Plugin {
    private static final String SPAN = "dev.kyjvm.span";

    private final OpenTelemetry telemetry;

    private Tracing(OpenTelemetry telemetry) {
        this.telemetry = telemetry;
    }

    public static Tracing create(OpenTelemetry telemetry) {
        return new Tracing(telemetry);
    }

    @Override
    public String name() {
        return "tracing";
    }

    @Override
    public void configure(Options.Builder options) {
        Spans spans = new Spans();
        Layers.of(options).edit(s -> s.setStamp(Stamp.Kind.TRACE, spans));
        options.listener(spans);
    }

    private final class Spans implements Stamp, CallListener {
        @Override
        public Object capture() {
            return Context.current();
        }

        @Override
        public Request apply(Request request, CallState call, @Nullable Object captured) {
            Context parent = (Context) Objects.requireNonNull(captured);
            Span span = describe(request, call.pathTemplate()).setParent(parent).startSpan();
            call.attributes().put(SPAN, span);
            Map<String, String> headers = new LinkedHashMap<>();
            telemetry
                    .getPropagators()
                    .getTextMapPropagator()
                    .inject(parent.with(span), headers, (carrier, name, value) -> headers.put(name, value));
            Request traced = request;
            for (Map.Entry<String, String> header : headers.entrySet()) {
                traced = traced.withHeader(header.getKey(), header.getValue());
            }
            return traced;
        }

        @Override
        public void onRetry(CallEvent.Retry event) {
            span(event)
                    .addEvent(
                            "retry",
                            Attributes.of(AttributeKey.stringKey("error.type"), Labels.errorType(event.error())));
        }

        @Override
        public void onSuccess(CallEvent.Success event) {
            int status = event.response().status();
            end(event, status >= 400 ? Integer.toString(status) : null);
        }

        @Override
        public void onError(CallEvent.Failure event) {
            if (!event.afterSuccess()) {
                end(event, Labels.errorType(event.error()));
            }
        }

        @Override
        public void onCancel(CallEvent event) {
            end(event, null);
        }

        private SpanBuilder describe(Request request, @Nullable String template) {
            String method = Labels.method(request);
            boolean known = method.equals(request.method());
            SpanBuilder span = telemetry
                    .getTracer("dev.kyjvm")
                    .spanBuilder((known ? method : "HTTP") + (template == null ? "" : " " + template))
                    .setSpanKind(SpanKind.CLIENT)
                    .setAttribute("http.request.method", method)
                    .setAttribute("server.address", request.url().host().replaceAll("[\\[\\]]", ""))
                    .setAttribute("server.port", (long) request.url().port())
                    .setAttribute(
                            "url.full",
                            request.url().withoutUserInfo().redacted().replace("=***", "=REDACTED"));
            if (!known) {
                span.setAttribute("http.request.method_original", request.method());
            }
            return template == null ? span : span.setAttribute("url.template", template);
        }

        private void end(CallEvent event, @Nullable String errorType) {
            Span span = span(event);
            Response response = event.call().response();
            if (response != null) {
                span.setAttribute("http.response.status_code", (long) response.status());
            }
            if (event.call().attempt() > 1) {
                span.setAttribute("http.request.resend_count", event.call().attempt() - 1L);
            }
            if (errorType != null) {
                span.setAttribute("error.type", errorType).setStatus(StatusCode.ERROR);
            }
            span.end();
        }

        private Span span(CallEvent event) {
            return event.call().attributes().get(SPAN) instanceof Span span ? span : Span.getInvalid();
        }
    }
}
