package dev.kyjvm.plugin.observe;

import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.common.AttributesBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Describes a request and its outcome as OpenTelemetry's semantic conventions for HTTP clients ask. */
final class HttpAttributes {
    static final AttributeKey<String> ERROR_TYPE = AttributeKey.stringKey("error.type");

    private static final Pattern MASK = Pattern.compile("(?<=[?&=#])\\*{3}");
    private static final String HTTP = "HTTP/";

    private final List<String> knownMethods;

    HttpAttributes() {
        String listed = System.getProperty(
                "otel.instrumentation.http.known-methods", System.getenv("OTEL_INSTRUMENTATION_HTTP_KNOWN_METHODS"));
        knownMethods = listed == null || listed.trim().isEmpty()
                ? Labels.METHODS
                : Arrays.asList(listed.trim().split("\\s*,\\s*", -1));
    }

    String spanName(Request request, @Nullable String template) {
        return (isKnown(request) ? request.method() : "HTTP") + (template == null ? "" : " " + template);
    }

    /** What the span and the metric share. */
    Attributes ofRequest(Request request) {
        Url server = serverOf(request);
        return Attributes.builder()
                .put("http.request.method", isKnown(request) ? request.method() : Labels.OTHER_METHOD)
                .put("server.address", server.host().replace("[", "").replace("]", ""))
                .put("server.port", server.port())
                .build();
    }

    /** What would give a metric too many series. */
    Attributes ofSpanAlone(Request request, @Nullable String template, int resends) {
        String url = request.url().withoutUserInfo().redacted();
        AttributesBuilder attributes =
                Attributes.builder().put("url.full", MASK.matcher(url).replaceAll("REDACTED"));
        if (!isKnown(request)) {
            attributes.put("http.request.method_original", request.method());
        }
        if (template != null) {
            attributes.put("url.template", template);
        }
        if (resends > 0) {
            attributes.put("http.request.resend_count", resends);
        }
        return attributes.build();
    }

    static Attributes ofOutcome(@Nullable ResponseHead head, @Nullable Class<? extends Throwable> failure) {
        AttributesBuilder attributes = Attributes.builder();
        if (head != null) {
            attributes.put("http.response.status_code", head.status());
            String protocol = head.protocol();
            if (protocol != null && protocol.startsWith(HTTP)) {
                attributes.put("network.protocol.version", protocol.substring(HTTP.length()));
            }
        }
        if (head != null && Labels.isError(head.status())) {
            attributes.put(ERROR_TYPE, Integer.toString(head.status()));
        } else if (failure != null) {
            attributes.put(ERROR_TYPE, failure.getName());
        }
        return attributes.build();
    }

    private boolean isKnown(Request request) {
        return knownMethods.contains(request.method());
    }

    /** The conventions go by the Host header. */
    private static Url serverOf(Request request) {
        Url url = request.url();
        String host = request.headers().get("Host");
        try {
            return host == null ? url : Url.parse((url.isHttps() ? "https://" : "http://") + host);
        } catch (IllegalArgumentException noAuthority) {
            return url;
        }
    }
}
