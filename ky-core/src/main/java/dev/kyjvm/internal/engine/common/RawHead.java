package dev.kyjvm.internal.engine.common;

import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The head of an HTTP/1 reply, with raw values, and with the flaws mended that curl and browsers put up with. Where the
 * framing is in doubt it is left as it is, so that the reply fails.
 */
public final class RawHead {
    private static final String LENGTH = "Content-Length";
    private static final String CODING = "Transfer-Encoding";
    private static final String STATUS_LINE_START = "HTTP/1.x 000";
    private static final int STATUS_AT = "HTTP/1.x ".length();

    private final String statusLine;
    private final List<Map.Entry<String, String>> lines = new ArrayList<>();
    private boolean wasMended;
    private boolean deniesContent;

    RawHead(List<String> received) {
        statusLine = received.get(0);
        for (int start = 1; start < received.size(); ) {
            int end = start + 1;
            while (end < received.size() && isContinuation(received.get(end))) {
                end++;
            }
            take(end == start + 1 ? received.get(start) : unfolded(received.subList(start, end)));
            start = end;
        }
        mendFraming();
    }

    static boolean isStatusLine(String line) {
        return line.length() >= STATUS_LINE_START.length()
                && line.startsWith("HTTP/1.")
                && line.charAt(STATUS_AT - 1) == ' '
                && Lengths.parse(line.substring(STATUS_AT, STATUS_LINE_START.length())) >= 0;
    }

    public String statusLine() {
        return statusLine;
    }

    /** A later minor version is read as 1.1 (RFC 9110, 2.5). */
    public String protocol() {
        return statusLine.startsWith("HTTP/1.0") ? "HTTP/1.0" : "HTTP/1.1";
    }

    public int status() {
        return Integer.parseInt(statusLine.substring(STATUS_AT, STATUS_LINE_START.length()));
    }

    /** Whether this is a 1xx reply, which another one follows. */
    public boolean isInterim() {
        return status() / 100 == 1 && status() != 101;
    }

    public List<Map.Entry<String, String>> lines() {
        return lines;
    }

    /** The first value of that name. */
    public @Nullable String get(String name) {
        for (Map.Entry<String, String> line : lines) {
            if (line.getKey().equalsIgnoreCase(name)) {
                return line.getValue();
            }
        }
        return null;
    }

    public boolean wasMended() {
        return wasMended;
    }

    /**
     * Whether the server announced content that its status rules out. That content may follow, so the connection must
     * not be used again.
     */
    public boolean deniesContent() {
        return deniesContent;
    }

    /** RFC 9112, 5.2. */
    private static boolean isContinuation(String line) {
        return line.charAt(0) == ' ' || line.charAt(0) == '\t';
    }

    private String unfolded(List<String> pieces) {
        wasMended = true;
        StringJoiner line = new StringJoiner(" ");
        pieces.forEach(piece -> line.add(piece.trim()));
        return line.toString();
    }

    private void take(String received) {
        // RFC 9110, 5.5 has these replaced by spaces.
        String line = received.replace('\r', ' ').replace('\0', ' ');
        int colon = line.indexOf(':');
        String name = colon < 0 ? "" : line.substring(0, colon).trim();
        wasMended |= name.isEmpty() || name.length() != colon || !line.equals(received);
        if (!name.isEmpty()) {
            lines.add(new SimpleImmutableEntry<>(name, line.substring(colon + 1).trim()));
        }
    }

    private void mendFraming() {
        List<String> lengths = elements(LENGTH);
        List<String> codings = elements(CODING);
        boolean announcesContent = !codings.isEmpty() || Collections.frequency(lengths, "0") < lengths.size();
        if ((status() == 204 || status() == 205) && announcesContent) {
            deniesContent = true;
            replace(CODING, null);
            replace(LENGTH, "0");
            return;
        }
        if (lengths.size() > 1 && Collections.frequency(lengths, lengths.get(0)) == lengths.size()) {
            replace(LENGTH, lengths.get(0));
        }
        boolean namesIdentity = codings.removeIf("identity"::equals);
        boolean isOnlyChunked = Collections.frequency(codings, "chunked") == codings.size();
        if (isOnlyChunked && (namesIdentity || codings.size() > 1)) {
            replace(CODING, codings.isEmpty() ? null : "chunked");
        }
    }

    /** The elements of all the lines of that name, in lower case. */
    private List<String> elements(String name) {
        List<String> elements = new ArrayList<>(1);
        for (Map.Entry<String, String> line : lines) {
            if (line.getKey().equalsIgnoreCase(name)) {
                for (String element : line.getValue().split(",", -1)) {
                    elements.add(element.trim().toLowerCase(Locale.ROOT));
                }
            }
        }
        return elements;
    }

    private void replace(String name, @Nullable String value) {
        wasMended = true;
        lines.removeIf(line -> line.getKey().equalsIgnoreCase(name));
        if (value != null) {
            lines.add(new SimpleImmutableEntry<>(name, value));
        }
    }
}
