package dev.kyjvm.internal.engine.common;

import dev.kyjvm.engine.ResponseHead;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** What a reply says of its length. */
public final class Lengths {
    private Lengths() {}

    /** The number of bytes on the wire, where the reply names it. */
    public static OptionalLong announced(String method, ResponseHead head) {
        if (method.equals("HEAD") || head.status() == 204 || head.status() == 304) {
            return OptionalLong.of(0);
        }
        long length = parse(head.headers().get("Content-Length"));
        return length < 0 ? OptionalLong.empty() : OptionalLong.of(length);
    }

    /** The same, unless chunks frame the body: a Content-Length beside them means nothing. */
    public static OptionalLong binding(String method, ResponseHead head) {
        return head.headers().contains("Transfer-Encoding") ? OptionalLong.empty() : announced(method, head);
    }

    /** Whether only the close of the connection ends the body, so that a cut looks like its end. */
    public static boolean endsWithConnection(String method, ResponseHead head) {
        return String.valueOf(head.protocol()).startsWith("HTTP/1")
                && !head.headers().contains("Transfer-Encoding")
                && !announced(method, head).isPresent();
    }

    /** Gives -1 for anything but 1 to 18 digits. */
    public static long parse(@Nullable String text) {
        if (text == null || text.isEmpty() || text.length() > 18) {
            return -1;
        }
        long value = 0;
        for (int i = 0; i < text.length(); i++) {
            char digit = text.charAt(i);
            if (digit < '0' || digit > '9') {
                return -1;
            }
            value = 10 * value + (digit - '0');
        }
        return value;
    }
}
