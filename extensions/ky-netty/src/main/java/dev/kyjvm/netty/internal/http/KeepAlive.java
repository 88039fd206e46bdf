package dev.kyjvm.netty.internal.http;

import io.netty.util.AsciiString;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a Keep-Alive header. A request that crosses the server's close fails, so the pool stops a little earlier. */
final class KeepAlive {
    static final AsciiString HEADER = AsciiString.cached("Keep-Alive");

    private static final Pattern TIMEOUT = Pattern.compile("(?i)(?:^|[,; ])timeout=\"?(\\d{1,9})\\b");
    private static final long MARGIN = TimeUnit.SECONDS.toNanos(1);

    private KeepAlive() {}

    static long safeIdleNanos(String header) {
        Matcher timeout = TIMEOUT.matcher(header);
        if (!timeout.find()) {
            return Long.MAX_VALUE;
        }
        long nanos = TimeUnit.SECONDS.toNanos(Long.parseLong(timeout.group(1)));
        return Math.max(nanos / 2, nanos - MARGIN);
    }
}
