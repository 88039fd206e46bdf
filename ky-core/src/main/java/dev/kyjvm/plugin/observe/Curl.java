package dev.kyjvm.plugin.observe;

import dev.kyjvm.http.Body;
import dev.kyjvm.http.Request;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Writes a request as a curl command for a POSIX shell. Take it from {@code response.request()} or a hop interceptor,
 * where its JSON is written. The command reads a streamed body from its standard input.
 */
public final class Curl {
    private Curl() {}

    /** Masks secret headers, user info and query values, but not the body. */
    public static String of(Request request) {
        return command(request, true);
    }

    /** The command as it would run, credentials included. */
    public static String withSecrets(Request request) {
        return command(request, false);
    }

    private static String command(Request request, boolean masked) {
        Body body = request.body();
        byte[] bytes = body != null && body.inMemory() ? body.bytes() : null;
        String text = bytes == null ? null : asText(bytes);
        StringJoiner words = new StringJoiner(" ");
        if (bytes != null && text == null) {
            words.add("printf").add(quoted(octal(bytes))).add("|");
        }
        words.add("curl --globoff --compressed")
                .add(request.method().equals("HEAD") ? "--head" : "-X " + quoted(request.method()));
        words.add(quoted(masked ? request.url().redacted() : request.url().toString()));
        for (Map.Entry<String, String> line : request.headers()) {
            String value = masked && request.headers().isSecret(line.getKey()) ? "***" : line.getValue();
            words.add("-H").add(quoted(line.getKey() + (value.isEmpty() ? ";" : ": " + value)));
        }
        if (body != null && !request.headers().contains("Content-Type")) {
            // With no value, this keeps curl from adding a type of its own.
            words.add("-H").add(quoted("Content-Type:" + (body.contentType() == null ? "" : " " + body.contentType())));
        }
        if (body != null) {
            words.add(text == null ? "--data-binary @-" : "--data-raw " + quoted(text));
        }
        return words.toString();
    }

    /** Null for bytes that a terminal or a shell could take for something else. */
    private static @Nullable String asText(byte[] bytes) {
        String text = new String(bytes, StandardCharsets.UTF_8);
        return text.chars().anyMatch(c -> Character.isISOControl(c) || c == 0xFFFD) ? null : text;
    }

    private static String octal(byte[] bytes) {
        StringBuilder escaped = new StringBuilder();
        for (byte b : bytes) {
            boolean plain = b >= ' ' && b <= '~' && "%\\-".indexOf(b) < 0;
            escaped.append(plain ? String.valueOf((char) b) : String.format("\\%03o", b & 0xFF));
        }
        return escaped.toString();
    }

    private static String quoted(String word) {
        return "'" + word.replace("'", "'\\''") + "'";
    }
}
