package dev.kyjvm.internal.request;

import dev.kyjvm.http.Body;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.TypeRef;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Map;
import java.util.regex.Pattern;

/** Writes the JSON values of a request. */
public final class JsonBodies {
    private static final Pattern JSON_TOKEN = Pattern.compile("\"((?:[^\"\\\\]++|\\\\.)*+)\"|(-?\\d[\\d.eE+-]*+)");

    private JsonBodies() {}

    /** The request with a JSON value turned into bytes. */
    public static Request written(Request request, JsonCodec codec) {
        return request.body() instanceof Body.Json json
                ? request.withBody(Body.of(write(json, request, codec), "application/json"))
                : request;
    }

    static Map<?, ?> properties(Body.Json json, Request request, JsonCodec codec) {
        try {
            Object read = codec.read(
                    withQuotedNumbers(write(json, request, codec)), TypeRef.of(Map.class), Response.of(request, 200));
            return read == null ? Collections.emptyMap() : (Map<?, ?>) read;
        } catch (IOException notAnObject) {
            throw new IllegalArgumentException("searchParamsFrom needs a value that is written as a JSON object");
        }
    }

    /** Read back as numbers, decimals would pass through a double and lose digits. */
    private static byte[] withQuotedNumbers(byte[] json) {
        String text = new String(json, StandardCharsets.UTF_8);
        return JSON_TOKEN.matcher(text).replaceAll("\"$1$2\"").getBytes(StandardCharsets.UTF_8);
    }

    private static byte[] write(Body.Json json, Request request, JsonCodec codec) {
        try {
            return codec.write(json.value(), json.type(), request);
        } catch (IOException e) {
            throw new IllegalArgumentException(request + ": the value cannot be written as JSON: " + e.getMessage(), e);
        }
    }
}
