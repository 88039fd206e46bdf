package dev.kyjvm.internal.request;

import dev.kyjvm.CallState;
import dev.kyjvm.Options;
import dev.kyjvm.ValidationException;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.json.JsonBodies;
import dev.kyjvm.internal.format.json.ValidatorInput;
import dev.kyjvm.internal.format.text.MediaType;
import dev.kyjvm.internal.format.url.FormEncoding;
import dev.kyjvm.internal.options.RequestSettings;
import dev.kyjvm.internal.options.SearchEdit;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.JsonDocument;
import dev.kyjvm.json.Validator;
import dev.kyjvm.json.Violation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies the validators of a request, before anything is sent. */
public final class RequestValidation {
    private RequestValidation() {}

    /** A link that a server gave has no parameters of the caller's to validate. */
    public static void check(Object input, Options options, JsonCodec codec, CallState call) {
        if (!options.validateRequests()) {
            return;
        }
        boolean isOwn = !(input instanceof PageLink);
        if (isOwn && options.pathParamsValidator() != null) {
            check(
                    ValidationException.Part.PATH_PARAMS,
                    options.pathParamsValidator(),
                    options.get(RequestSettings.PATH_VALUES),
                    options,
                    codec,
                    call);
        }
        if (isOwn && options.searchParamsValidator() != null) {
            Object params = searchParams(RequestFactory.urlOf(input, options), options, call.request(), codec);
            check(
                    ValidationException.Part.SEARCH_PARAMS,
                    options.searchParamsValidator(),
                    params,
                    options,
                    codec,
                    call);
        }
        Object body = options.bodyValidator() == null ? null : jsonOf(call.request());
        if (options.bodyValidator() != null && body != null) {
            check(ValidationException.Part.BODY, options.bodyValidator(), body, options, codec, call);
        }
    }

    private static void check(
            ValidationException.Part part,
            Validator validator,
            Object value,
            Options options,
            JsonCodec codec,
            CallState call) {
        List<Violation> violations = ValidatorInput.outgoing(value, call.request(), codec, options.strict())
                .violationsOf(validator);
        if (!violations.isEmpty()) {
            throw new ValidationException(part, violations, null, call);
        }
    }

    private static @Nullable Object jsonOf(Request request) {
        Body body = request.body();
        if (body == null || body instanceof Body.Json) {
            return body;
        }
        MediaType type =
                MediaType.parse(WireRequests.completed(request).headers().get("Content-Type"));
        return body.inMemory() && type != null && type.essence().endsWith("json")
                ? JsonDocument.ofUtf8(body.bytes())
                : null;
    }

    /** Numbers and booleans keep their type where they were given as such. A repeated name has a list. */
    private static Map<String, Object> searchParams(Url url, Options options, Request request, JsonCodec codec) {
        Map<String, Object> params = new LinkedHashMap<>();
        url.searchParams().forEach(pair -> add(params, pair.getKey(), pair.getValue()));
        for (SearchEdit edit : options.get(RequestSettings.SEARCH)) {
            switch (edit.kind) {
                case APPEND -> add(params, edit.text, edit.typedValue);
                case REMOVE -> params.remove(edit.text);
                case RAW -> FormEncoding.parse(edit.text).forEach(pair -> add(params, pair.getKey(), pair.getValue()));
                case PROPERTIES -> {
                    byte[] json = JsonBodies.write((Body.Json) Objects.requireNonNull(edit.value), request, codec);
                    if (JsonDocument.ofUtf8(json).value() instanceof Map<?, ?> properties) {
                        properties.forEach((name, value) -> add(params, String.valueOf(name), value));
                    }
                }
            }
        }
        return params;
    }

    private static void add(Map<String, Object> params, String name, @Nullable Object value) {
        if (value != null) {
            params.merge(name, value, (earlier, later) -> {
                List<Object> all = new ArrayList<>();
                Stream.of(earlier, later)
                        .forEach(part ->
                                all.addAll(part instanceof List<?> items ? items : Collections.singletonList(part)));
                return all;
            });
        }
    }
}
