package dev.kyjvm.internal.format.json;

import dev.kyjvm.http.Body;
import dev.kyjvm.http.FormData;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.TypeRef;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes the JSON values of a request. */
public final class JsonBodies {
    private static final Pattern JSON_TOKEN = Pattern.compile("\"((?:[^\"\\\\]++|\\\\.)*+)\"|(-?\\d[\\d.eE+-]*+)");

    private JsonBodies() {}

    /** The request with its JSON value, or those in its form, turned into bytes. */
    public static Request written(Request request, JsonCodec codec) {
        Body body = request.body();
        return body != null && holdsJson(body) ? request.withBody(written(body, request, codec)) : request;
    }

    private static boolean holdsJson(Body body) {
        return body instanceof Body.Json
                || (body instanceof Body.Multipart multipart
                        && multipart.form().parts().stream().anyMatch(part -> holdsJson(part.body())));
    }

    private static Body written(Body body, Request request, JsonCodec codec) {
        if (body instanceof Body.Multipart multipart && holdsJson(body)) {
            List<FormData.Part> parts = new ArrayList<>(multipart.form().parts());
            parts.replaceAll(part -> part.withBody(written(part.body(), request, codec)));
            return Body.multipart(FormData.of(parts));
        }
        return body instanceof Body.Json json ? Body.of(write(json, request, codec), "application/json") : body;
    }

    public static Map<?, ?> properties(Body.Json json, Request request, JsonCodec codec) {
        try {
            Object read = codec.read(
                    withQuotedNumbers(write(json, request, codec)), TypeRef.of(Map.class), Response.of(request, 200));
            return read == null ? Collections.emptyMap() : (Map<?, ?>) read;
        } catch (IOException notAnObject) {
            throw new IllegalArgumentException("searchParamsFrom needs a value that is written as a JSON object");
        }
    }

    /** Turns each number into a string, since reading a decimal back as a double would lose digits. */
    private static byte[] withQuotedNumbers(byte[] json) {
        String text = new String(json, StandardCharsets.UTF_8);
        return JSON_TOKEN.matcher(text).replaceAll("\"$1$2\"").getBytes(StandardCharsets.UTF_8);
    }

    /** The Kotlin DSL hands a value over with its type, as a Body.Json. */
    public static Body.Json asJson(@Nullable Object value) {
        return (Body.Json) (value instanceof Body.Json ? value : Body.json(value));
    }

    public static byte[] write(Body.Json json, Request request, JsonCodec codec) {
        try {
            return codec.write(json.value(), json.type(), request);
        } catch (IOException e) {
            throw new IllegalArgumentException(request + ": the value cannot be written as JSON: " + e.getMessage(), e);
        }
    }
}
