package dev.kyjvm.internal.format.json;

import dev.kyjvm.internal.format.text.Words;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Refuses JSON nested so deeply that a recursive reader, ours or a codec's, would overflow the stack. */
public final class Nesting {
    static final int DEEPEST = 500;
    /** The one bit in which a bracket differs from a brace. */
    private static final char BRACE_BIT = 0x20;

    private Nesting() {}

    /** It counts brackets and does not parse, since a lenient codec takes more than JSON. */
    public static void check(byte[] json) throws IOException {
        if (json.length > DEEPEST && hasManyOpenings(json) && isTooDeep(json)) {
            throw refusal();
        }
    }

    static JsonScanner.Malformed refusal() {
        return new JsonScanner.Malformed("the JSON is nested more than " + DEEPEST + " deep");
    }

    /** False for most replies, and quicker than telling strings from the rest. */
    private static boolean hasManyOpenings(byte[] json) {
        ByteBuffer words = Words.of(json);
        // The bytes that are not looked at count as openings.
        int unread = json.length;
        int openings = 0;
        for (int at = 0; unread >= Long.BYTES && openings <= DEEPEST && openings + unread > DEEPEST; at += Long.BYTES) {
            openings += Long.bitCount(markEither(words.getLong(at), '{'));
            unread -= Long.BYTES;
        }
        return openings + unread > DEEPEST;
    }

    private static boolean isTooDeep(byte[] json) {
        ByteBuffer words = Words.of(json);
        int depth = 0;
        boolean inString = false;
        int at = 0;
        while (at < json.length && depth <= DEEPEST) {
            boolean fitsWord = at <= json.length - Long.BYTES && depth <= DEEPEST - Long.BYTES;
            long word = fitsWord ? words.getLong(at) : 0;
            if (fitsWord && Words.markEqual(word, '\\') == 0) {
                long quoted = markQuoted(word, inString);
                depth += Long.bitCount(markEither(word, '{') & ~quoted);
                depth -= Long.bitCount(markEither(word, '}') & ~quoted);
                inString = quoted < 0;
                at += Long.BYTES;
            } else {
                int brace = json[at] | BRACE_BIT;
                inString ^= json[at] == '"';
                depth += inString ? 0 : brace == '{' ? 1 : brace == '}' ? -1 : 0;
                at += inString && json[at] == '\\' ? 2 : 1;
            }
        }
        return depth > DEEPEST;
    }

    /** Marks this brace, and the bracket that faces the same way. */
    private static long markEither(long word, char brace) {
        return Words.markEqual(word | Words.repeating(BRACE_BIT), brace);
    }

    /** Marks the bytes after which a string is open: those with an odd number of quotes up to them. */
    private static long markQuoted(long word, boolean startsInString) {
        long odd = Words.markEqual(word, '"');
        odd ^= odd << 8;
        odd ^= odd << 16;
        odd ^= odd << 32;
        return startsInString ? odd ^ Words.ALL_MARKS : odd;
    }
}
