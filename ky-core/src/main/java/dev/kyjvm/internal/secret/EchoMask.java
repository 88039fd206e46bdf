package dev.kyjvm.internal.secret;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.internal.format.text.PlainText;
import dev.kyjvm.internal.format.url.PercentEncoding;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Masks the secrets that a text echoes, whatever their letter case, white space and percent-encoding. All are found
 * before any is replaced, so those that overlap leave nothing behind.
 */
final class EchoMask {
    /** More is searched than is shown, so a secret that begins in the part that is shown is always recognised. */
    private static final int SEARCHED = 4096;

    private static final int SHOWN = 1024;

    /** A run of this many characters of a secret is masked on its own, since servers cut what they quote. */
    private static final int TELLING_RUN = 16;

    /** A shorter secret is masked only as a word of its own, or it would mask parts of ordinary words. */
    private static final int SHORTEST_INSIDE_WORDS = 4;

    private static final Pattern ESCAPED_CHARACTER =
            Pattern.compile("(?i)%[0-7]\\p{XDigit}|%[c-f]\\p{XDigit}(?:%[89ab]\\p{XDigit}){1,3}");

    private EchoMask() {}

    static String apply(String text, Collection<String> secrets) {
        String searched = text.substring(0, Math.min(text.length(), SEARCHED));
        Set<String> folded = new HashSet<>();
        secrets.forEach(
                secret -> folded.add(new Folded(secret, false).text.toString().trim()));
        folded.remove("");

        BitSet hidden = new BitSet();
        new Folded(searched, false).find(folded, hidden);
        if (searched.indexOf('%') >= 0) {
            new Folded(searched, true).find(folded, hidden);
        }
        return shown(searched, hidden);
    }

    private static String shown(String text, BitSet hidden) {
        StringBuilder shown = new StringBuilder();
        int at = 0;
        while (at < Math.min(text.length(), SHOWN)) {
            int c = text.codePointAt(at);
            if (hidden.get(at)) {
                shown.append("***");
                at = hidden.nextClearBit(at);
            } else {
                shown.appendCodePoint(Character.getType(c) == Character.SURROGATE ? '\uFFFD' : c);
                at += Character.charCount(c);
            }
        }
        return PlainText.of(shown.toString()).replaceAll(" {2,}", " ").trim() + (at < text.length() ? "..." : "");
    }

    /** A text in lower case, with one space for each run of blanks. It knows where each character came from. */
    private static final class Folded {
        final StringBuilder text = new StringBuilder();

        /** For each character its start in the original, and then the original's end. */
        private final int[] origins;

        Folded(String original, boolean decodes) {
            origins = new int[original.length() + 1];
            Matcher escape = decodes ? ESCAPED_CHARACTER.matcher(original) : null;
            int at = 0;
            while (at < original.length()) {
                if (escape != null && escape.region(at, original.length()).lookingAt()) {
                    for (char c : new String(PercentEncoding.decode(escape.group()), UTF_8).toCharArray()) {
                        append(c, at);
                    }
                    at = escape.end();
                } else {
                    append(original.charAt(at), at);
                    at++;
                }
            }
            origins[text.length()] = original.length();
        }

        /** Marks the places in the original where the secrets, which are folded, stand. */
        void find(Set<String> secrets, BitSet hidden) {
            Set<String> unmatchedRuns = new HashSet<>();
            for (int at = 0; at + TELLING_RUN <= text.length(); at++) {
                unmatchedRuns.add(text.substring(at, at + TELLING_RUN));
            }
            for (String secret : secrets) {
                if (secret.length() < TELLING_RUN) {
                    mark(secret, hidden);
                }
                for (int at = 0; at + TELLING_RUN <= secret.length() && !unmatchedRuns.isEmpty(); at++) {
                    String run = secret.substring(at, at + TELLING_RUN);
                    if (unmatchedRuns.remove(run)) {
                        mark(run.trim(), hidden);
                    }
                }
            }
        }

        private void mark(String secret, BitSet hidden) {
            for (int at = text.indexOf(secret); at >= 0; at = text.indexOf(secret, at + 1)) {
                int end = at + secret.length();
                if (secret.length() >= SHORTEST_INSIDE_WORDS || !(isInWord(at - 1) || isInWord(end))) {
                    hidden.set(origins[at], origins[end]);
                }
            }
        }

        private boolean isInWord(int at) {
            return at >= 0
                    && at < text.length()
                    && text.charAt(at) < 0x80
                    && Character.isLetterOrDigit(text.charAt(at));
        }

        private void append(char c, int origin) {
            // A form writes a space as a plus.
            boolean isBlank = c == '+' || Character.isSpaceChar(c) || PlainText.isControl(c);
            if (!isBlank || text.length() == 0 || text.charAt(text.length() - 1) != ' ') {
                origins[text.length()] = origin;
                text.append(isBlank ? ' ' : Character.toLowerCase(c));
            }
        }
    }
}
