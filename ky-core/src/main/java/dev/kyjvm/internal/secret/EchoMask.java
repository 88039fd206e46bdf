package dev.kyjvm.internal.secret;

import dev.kyjvm.internal.format.text.PlainText;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;

/**
 * Masks the secrets that a text echoes, whatever their letter case, white space and escapes. All are found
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

    /** The same for a value that may be an ordinary word, such as the "open" of {@code status=open}. */
    private static final int SHORTEST_UNNAMED_INSIDE_WORDS = 8;

    private EchoMask() {}

    /** The start of the text. */
    static String asOneLine(String text, Collection<String> secrets, Collection<String> unnamed) {
        String searched = text.substring(0, Math.min(text.length(), SEARCHED));
        BitSet hidden = placesOf(secrets, searched, SHORTEST_INSIDE_WORDS);
        hidden.or(placesOf(unnamed, searched, SHORTEST_UNNAMED_INSIDE_WORDS));
        StringBuilder shown = new StringBuilder();
        int end = copyMasked(searched, Math.min(searched.length(), SHOWN), hidden, shown);
        return PlainText.of(shown.toString()).replaceAll(" {2,}", " ").trim() + (end < searched.length() ? "..." : "");
    }

    /** Gives the whole text if it is short. Otherwise it is cut, and "..." marks the place. */
    static String inStartOf(String text, int characters, Collection<String> secrets) {
        String searched = text.substring(0, Math.min(text.length(), characters + SEARCHED));
        BitSet hidden = placesOf(secrets, searched, SHORTEST_INSIDE_WORDS);
        StringBuilder shown = new StringBuilder();
        int end = copyMasked(searched, Math.min(searched.length(), characters), hidden, shown);
        return shown + (end < text.length() ? "..." : "");
    }

    private static BitSet placesOf(Collection<String> secrets, String text, int shortestInsideWords) {
        Set<String> folded = new HashSet<>();
        secrets.forEach(
                secret -> folded.add(new Folded(secret, false).text.toString().trim()));
        folded.remove("");
        BitSet hidden = new BitSet();
        new Folded(text, false).find(folded, shortestInsideWords, hidden);
        if (Escapes.PATTERN.matcher(text).find()) {
            new Folded(text, true).find(folded, shortestInsideWords, hidden);
        }
        return hidden;
    }

    /** Returns where it has stopped, which is past the limit if a secret lies across it. */
    private static int copyMasked(String text, int limit, BitSet hidden, StringBuilder shown) {
        int at = 0;
        while (at < limit) {
            int c = text.codePointAt(at);
            if (hidden.get(at)) {
                shown.append("***");
                at = hidden.nextClearBit(at);
            } else {
                shown.appendCodePoint(Character.getType(c) == Character.SURROGATE ? '\uFFFD' : c);
                at += Character.charCount(c);
            }
        }
        return at;
    }

    /** A text in lower case, with one space for each run of blanks. It knows where each character came from. */
    private static final class Folded {
        final StringBuilder text = new StringBuilder();

        /** For each character its start in the original, and then the original's end. */
        private final int[] origins;

        Folded(String original, boolean decodes) {
            origins = new int[original.length() + 1];
            Matcher escape = decodes ? Escapes.PATTERN.matcher(original) : null;
            int at = 0;
            while (at < original.length()) {
                if (escape != null && escape.region(at, original.length()).lookingAt()) {
                    for (char c : Escapes.decoded(escape.group()).toCharArray()) {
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
        void find(Set<String> secrets, int shortestInsideWords, BitSet hidden) {
            Set<String> unmatchedRuns = new HashSet<>();
            for (int at = 0; at + TELLING_RUN <= text.length(); at++) {
                unmatchedRuns.add(text.substring(at, at + TELLING_RUN));
            }
            for (String secret : secrets) {
                if (secret.length() < TELLING_RUN) {
                    mark(secret, shortestInsideWords, hidden);
                }
                for (int at = 0; at + TELLING_RUN <= secret.length() && !unmatchedRuns.isEmpty(); at++) {
                    String run = secret.substring(at, at + TELLING_RUN);
                    if (unmatchedRuns.remove(run)) {
                        mark(run.trim(), shortestInsideWords, hidden);
                    }
                }
            }
        }

        private void mark(String secret, int shortestInsideWords, BitSet hidden) {
            for (int at = text.indexOf(secret); at >= 0; at = text.indexOf(secret, at + 1)) {
                int end = at + secret.length();
                if (secret.length() >= shortestInsideWords || !(isInWord(at - 1) || isInWord(end))) {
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
