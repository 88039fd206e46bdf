package dev.kyjvm.internal.feature.cache;

import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Cuts the range that a request asks for out of a whole reply (RFC 9110, 14). */
final class ByteRange {
    private static final Pattern SINGLE = Pattern.compile("(?i)bytes=(?:([0-9]{1,18})-([0-9]{0,18})|-([0-9]{1,18}))");

    private ByteRange() {}

    /** Null for anything but one range that starts within the body: the server answers those. */
    static @Nullable Response cut(Request request, Response whole, byte[] body) {
        Matcher range = SINGLE.matcher(String.join(",", request.headers().values("Range")));
        if (!range.matches()) {
            return null;
        }
        String suffix = range.group(3);
        long first =
                suffix == null ? Long.parseLong(range.group(1)) : Math.max(0, body.length - Long.parseLong(suffix));
        String end = range.group(2);
        long last = Math.min(body.length - 1L, end == null || end.isEmpty() ? Long.MAX_VALUE : Long.parseLong(end));
        if (first > last) {
            return null;
        }
        byte[] part = Arrays.copyOfRange(body, (int) first, (int) last + 1);
        return whole.withStatus(206, "Partial Content")
                .withHeaders(whole.headers()
                        .without("Content-MD5")
                        .without("Content-Digest")
                        .with("Content-Range", "bytes " + first + "-" + last + "/" + body.length)
                        .with("Content-Length", Integer.toString(part.length)))
                .withBody(part);
    }
}
