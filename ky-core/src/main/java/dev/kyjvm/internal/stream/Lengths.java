package dev.kyjvm.internal.stream;

import dev.kyjvm.engine.ResponseHead;
import java.util.OptionalLong;

/** What a reply says of its length. */
public final class Lengths {
    private Lengths() {}

    /** The number of bytes on the wire, where the reply names it. */
    public static OptionalLong announced(String method, ResponseHead head) {
        if (method.equals("HEAD") || head.status() == 204 || head.status() == 304) {
            return OptionalLong.of(0);
        }
        String length = head.headers().get("Content-Length");
        return length != null && length.matches("\\d{1,18}")
                ? OptionalLong.of(Long.parseLong(length))
                : OptionalLong.empty();
    }
}
