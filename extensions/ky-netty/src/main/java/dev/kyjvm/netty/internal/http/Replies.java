package dev.kyjvm.netty.internal.http;

import dev.kyjvm.http.Headers;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** What a reply's head has in both protocols. */
public final class Replies {
    /** As much as curl reads. */
    static final int MOST_HEAD_KIB = 300;

    private Replies() {}

    /** Leaves out the pseudo-headers of HTTP/2, and lines without a name. */
    public static Headers headers(Iterator<Map.Entry<CharSequence, CharSequence>> received) {
        List<Map.Entry<String, String>> lines = new ArrayList<>();
        while (received.hasNext()) {
            Map.Entry<CharSequence, CharSequence> line = received.next();
            String name = line.getKey().toString();
            if (!name.isEmpty() && name.charAt(0) != ':') {
                lines.add(
                        new SimpleImmutableEntry<>(name, mended(line.getValue().toString())));
            }
        }
        return Headers.receivedAsLatin1(lines);
    }

    static BrokenExchange headTooLarge() {
        return new BrokenExchange("the reply's headers are larger than " + MOST_HEAD_KIB + " KiB");
    }

    /** RFC 9110, 5.5 has these characters replaced by spaces. */
    private static String mended(String value) {
        for (int i = 0; i < value.length(); i++) {
            if (value.charAt(i) < ' ') {
                return value.replace('\r', ' ')
                        .replace('\n', ' ')
                        .replace('\0', ' ')
                        .trim();
            }
        }
        return value.trim();
    }
}
