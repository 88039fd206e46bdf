package dev.kyjvm.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.internal.format.text.LineSplitter;
import dev.kyjvm.internal.format.text.MediaType;
import dev.kyjvm.internal.format.url.FormEncoding;
import dev.kyjvm.internal.format.url.PercentEncoding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a URL-encoded or multipart reply. Its messages never quote the body. */
final class FormReader {
    private static final byte[] LINE_END = {'\r', '\n'};
    private static final byte[] DASHES = {'-', '-'};
    // Browsers leave a backslash as it is, and other writers escape a quote with it: a value ends at the quote that
    // the next parameter or the end of the line follows.
    private static final Pattern PARAMETER =
            Pattern.compile(";\\s*+([\\w*-]++)\\s*+=\\s*+(?:\"(.*?)(?:\"\\s*+(?=;|$)|$)|([^;]*+))", Pattern.DOTALL);

    private final byte[] body;
    private final byte[] delimiter;
    private int position;

    private FormReader(byte[] body, String boundary) {
        this.body = body;
        delimiter = ("\r\n--" + boundary).getBytes(ISO_8859_1);
    }

    static FormData read(byte[] body, @Nullable String contentType) throws IOException {
        MediaType type = MediaType.parse(contentType);
        if (type != null && type.essence().equals("application/x-www-form-urlencoded")) {
            List<FormData.Part> fields = new ArrayList<>();
            FormEncoding.parse(new String(body, UTF_8))
                    .forEach(pair -> fields.add(FormData.Part.field(pair.getKey(), pair.getValue())));
            return FormData.of(fields);
        }
        if (type == null || !type.essence().equals("multipart/form-data")) {
            throw new IOException("it is neither URL-encoded nor multipart/form-data");
        }
        String boundary = type.parameter("boundary");
        if (boundary == null || boundary.isEmpty()) {
            throw new IOException("its Content-Type has no boundary");
        }
        return new FormReader(body, boundary).parts();
    }

    private FormData parts() throws IOException {
        byte[] opening = Arrays.copyOfRange(delimiter, LINE_END.length, delimiter.length);
        position = isAt(opening, 0) && endsDelimiter(opening.length)
                ? opening.length
                : nextDelimiter(0) + delimiter.length;
        List<FormData.Part> parts = new ArrayList<>();
        while (!isAt(DASHES, position)) {
            line();
            parts.add(part());
        }
        return FormData.of(parts);
    }

    private FormData.Part part() throws IOException {
        Map<String, String> headers = new HashMap<>();
        for (String line = line(); !line.isEmpty(); line = line()) {
            int colon = line.indexOf(':');
            if (colon <= 0) {
                throw new IOException("a part has a header line without a name");
            }
            headers.putIfAbsent(
                    line.substring(0, colon).trim().toLowerCase(Locale.ROOT),
                    line.substring(colon + 1).trim());
        }
        // A part without content may share the blank line's end with the delimiter.
        int end = nextDelimiter(position - LINE_END.length);
        byte[] content = Arrays.copyOfRange(body, Math.min(position, end), end);
        position = end + delimiter.length;
        Map<String, String> disposition = parameters(headers.getOrDefault("content-disposition", ""));
        String name = disposition.get("name");
        if (name == null) {
            throw new IOException("a part has no name");
        }
        Body decoded = Body.of(decoded(content, headers.getOrDefault("content-transfer-encoding", "binary")));
        return new FormData.Part(name, fileName(disposition), headers.get("content-type"), decoded);
    }

    private static byte[] decoded(byte[] content, String encoding) throws IOException {
        try {
            return switch (encoding.toLowerCase(Locale.ROOT)) {
                case "binary", "8bit", "7bit" -> content;
                case "base64" -> Base64.getDecoder().decode(new String(content, ISO_8859_1).replaceAll("\\s", ""));
                default -> throw new IOException("a part has a Content-Transfer-Encoding other than base64");
            };
        } catch (IllegalArgumentException malformed) {
            throw new IOException("a part is not valid base64");
        }
    }

    private static Map<String, String> parameters(String disposition) {
        Map<String, String> parameters = new HashMap<>();
        for (Matcher found = PARAMETER.matcher(disposition); found.find(); ) {
            String name = found.group(1).toLowerCase(Locale.ROOT);
            String value = found.group(2) == null
                    ? found.group(3).trim()
                    : found.group(2).replace("\\\"", "\"");
            parameters.putIfAbsent(name, name.endsWith("*") ? value : unescaped(value));
        }
        return parameters;
    }

    private static String unescaped(String name) {
        return name.replace("%22", "\"").replace("%0D", "\r").replace("%0A", "\n");
    }

    private static @Nullable String fileName(Map<String, String> disposition) {
        String[] extended = disposition.getOrDefault("filename*", "").split("'", 3);
        return extended.length == 3
                ? new String(
                        PercentEncoding.decode(extended[2]),
                        extended[0].equalsIgnoreCase("ISO-8859-1") ? ISO_8859_1 : UTF_8)
                : disposition.get("filename");
    }

    private String line() throws IOException {
        int end = find(LINE_END, position);
        if (end - position > LineSplitter.LIMIT) {
            throw new IOException("a part has a header line over " + LineSplitter.LIMIT + " bytes");
        }
        String line = new String(body, position, end - position, UTF_8);
        position = end + LINE_END.length;
        return line;
    }

    private int nextDelimiter(int from) throws IOException {
        int found = find(delimiter, from);
        while (!endsDelimiter(found + delimiter.length)) {
            found = find(delimiter, found + 1);
        }
        return found;
    }

    /** Content may hold a line that merely starts like the delimiter. */
    private boolean endsDelimiter(int from) {
        boolean closing = isAt(DASHES, from);
        int index = closing ? from + DASHES.length : from;
        while (index < body.length && (body[index] == ' ' || body[index] == '\t')) {
            index++;
        }
        return isAt(LINE_END, index) || (closing && (index == body.length || body[index] == '\n'));
    }

    private int find(byte[] wanted, int from) throws IOException {
        for (int index = from; index < body.length; index++) {
            if (isAt(wanted, index)) {
                return index;
            }
        }
        throw new IOException("it ends before its closing boundary");
    }

    private boolean isAt(byte[] wanted, int index) {
        for (int i = 0; i < wanted.length; i++) {
            if (i >= body.length - index || body[index + i] != wanted[i]) {
                return false;
            }
        }
        return true;
    }
}
