package dev.kyjvm.plugin.observe;

import dev.kyjvm.http.Body;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.format.text.HeaderText;
import dev.kyjvm.internal.secret.SecretNames;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Writes a request as a curl command for a POSIX shell.
 *
 * <pre>{@code
 * Response response = api.post("users", o -> o.json(new NewUser("Ada"))).blocking().send();
 * System.out.println(Curl.of(response.request()));
 * }</pre>
 *
 * <p>Take the request from a response or in a hop interceptor. Before that, a JSON body is not written yet, and causes
 * an {@code IllegalStateException}.
 *
 * <p>The command reads a streamed body from its standard input. For a body of more than 30,000 bytes the command has
 * many lines. Run it as a script, since {@code sh -c} would pass it as one argument, and Linux limits the size of
 * those.
 */
public final class Curl {
    /** Linux allows an argument 128 KiB, and a byte takes up to four characters to write. */
    private static final int BYTES_PER_ARGUMENT = 30_000;

    private Curl() {}

    /** The command with secret headers, user info and query values masked. The body is not masked. */
    public static String of(Request request) {
        return command(request, true);
    }

    /** The command with its credentials, so that it runs as it is. Keep it out of logs. */
    public static String withSecrets(Request request) {
        return command(request, false);
    }

    private static String command(Request request, boolean masked) {
        Body body = request.body();
        byte[] bytes = body != null && body.inMemory() ? body.bytes() : null;
        boolean isLarge = bytes != null && bytes.length > BYTES_PER_ARGUMENT;
        String text = bytes == null || isLarge ? null : asText(bytes);
        StringJoiner words = new StringJoiner(" ");
        if (bytes != null && text == null) {
            words.add(isLarge ? printedInPieces(bytes) : printed(bytes)).add("|");
        }
        words.add("curl --globoff --compressed")
                .add(request.method().equals("HEAD") ? "--head" : "-X " + quoted(request.method()));
        words.add(quoted(masked ? request.url().redacted() : request.url().toString()));
        for (Map.Entry<String, String> line : request.headers()) {
            boolean isSecret = request.headers().isSecret(line.getKey()) || SecretNames.isUsual(line.getKey());
            String value = masked && isSecret ? "***" : HeaderText.rawValue(line);
            words.add("-H").add(wordOf(line.getKey() + (value.isEmpty() ? ";" : ": " + value)));
        }
        if (body != null && !request.headers().contains("Content-Type")) {
            // With no value, this keeps curl from adding a type of its own.
            words.add("-H").add(quoted("Content-Type:" + (body.contentType() == null ? "" : " " + body.contentType())));
        }
        if (isLarge && !request.headers().contains("Expect")) {
            // Otherwise curl adds Expect: 100-continue to a large upload.
            words.add("-H").add(quoted("Expect:"));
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

    private static String printedInPieces(byte[] bytes) {
        StringJoiner commands = new StringJoiner("\n", "{\n", "\n}");
        for (int start = 0; start < bytes.length; start += BYTES_PER_ARGUMENT) {
            int end = Math.min(start + BYTES_PER_ARGUMENT, bytes.length);
            commands.add(printed(Arrays.copyOfRange(bytes, start, end)));
        }
        return commands.toString();
    }

    private static String printed(byte[] bytes) {
        StringBuilder format = new StringBuilder();
        for (byte b : bytes) {
            if (b >= ' ' && b <= '~' && "%\\-".indexOf(b) < 0) {
                format.append((char) b);
            } else {
                format.append('\\').append((b >> 6) & 3).append((b >> 3) & 7).append(b & 7);
            }
        }
        return "printf " + quoted(format.toString());
    }

    /** Outside ASCII, the encoding of the terminal would choose the bytes of a quoted word. */
    private static String wordOf(String raw) {
        return HeaderText.isAscii(raw)
                ? quoted(raw)
                : "\"$(" + printed(raw.getBytes(StandardCharsets.ISO_8859_1)) + ")\"";
    }

    private static String quoted(String word) {
        return "'" + word.replace("'", "'\\''") + "'";
    }
}
