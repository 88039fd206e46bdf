package dev.kyjvm.internal.read.download;

import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.engine.common.Lengths;
import dev.kyjvm.internal.format.bytes.Digests;
import dev.kyjvm.internal.format.text.HeaderText;
import dev.kyjvm.internal.format.time.HttpDate;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Which version of a file the bytes on disk belong to, and whether a reply continues them (RFC 9110, 13.1.5 and 14).
 */
public final class Resumption {
    private static final Pattern CONTENT_RANGE = Pattern.compile("(?i)bytes (\\d{1,18})-(\\d{1,18})/(\\d{1,18}|\\*)");

    /** A digest of where the redirects led, since a validator speaks of one resource only. */
    public final String place;

    public final String validator;
    /** The whole file's length, or -1. */
    public final long total;

    public Resumption(String place, String validator, long total) {
        this.place = place;
        this.validator = validator;
        this.total = total;
    }

    /** Null unless this is a whole, unencoded reply to GET with a strong validator. */
    public static @Nullable Resumption of(Request request, ResponseHead head, Instant now) {
        String method = request.method();
        String validator = strongValidator(head.headers(), now);
        return validator == null
                        || !HeaderText.canBeSent(validator)
                        || head.status() != 200
                        || !method.equals("GET")
                        || isEncoded(head)
                ? null
                : new Resumption(
                        placeOf(request.url()),
                        validator,
                        Lengths.announced(method, head).orElse(-1));
    }

    public Request ask(Request request, long offset) {
        return request.withHeader("Range", "bytes=" + offset + "-").withHeader("If-Range", validator);
    }

    /** The file's length if this reply continues it at the offset, else -1. Some servers ignore If-Range. */
    public long totalIfContinuedBy(Url url, ResponseHead head, long offset) {
        Matcher range = CONTENT_RANGE.matcher(String.valueOf(head.headers().get("Content-Range")));
        String version = head.headers().get(validator.startsWith("\"") ? "ETag" : "Last-Modified");
        if (head.status() != 206
                || isEncoded(head)
                || !range.matches()
                || (version != null && !version.equals(validator))) {
            return -1;
        }
        long end = Long.parseLong(range.group(2)) + 1;
        long stated = range.group(3).equals("*") ? total : Long.parseLong(range.group(3));
        boolean fits = Long.parseLong(range.group(1)) == offset
                && place.equals(placeOf(url))
                && end > offset
                && end <= stated
                && (total < 0 || stated == total)
                && Lengths.announced("GET", head).orElse(end - offset) == end - offset;
        return fits ? stated : -1;
    }

    /** Without the query, in which a signature may change from one redirect to the next. */
    private static String placeOf(Url url) {
        return Digests.sha256(url.origin() + url.path());
    }

    private static @Nullable String strongValidator(Headers headers, Instant now) {
        String tag = headers.get("ETag");
        if (tag != null) {
            return tag.matches("\"[^\"]*\"") ? tag : null;
        }
        // A file can change twice in one second, so its date is strong only once that second is over.
        String modified = headers.get("Last-Modified");
        Instant changed = HttpDate.parse(String.valueOf(modified), now);
        Instant sent = HttpDate.parse(String.valueOf(headers.get("Date")), now);
        return changed != null && sent != null && sent.isAfter(changed) ? modified : null;
    }

    private static boolean isEncoded(ResponseHead head) {
        return head.headers().values("Content-Encoding").stream()
                .anyMatch(coding -> !coding.isEmpty() && !coding.equalsIgnoreCase("identity"));
    }
}
