package dev.kyjvm.http;

/** What RFC 9110 allows in methods and headers. Messages never quote the text, which may be a secret. */
final class HttpSyntax {
    private static final String TOKEN_SYMBOLS = "!#$%&'*+-.^_`|~";

    private HttpSyntax() {}

    static String token(String what, String text) {
        if (text.isEmpty()) {
            throw new IllegalArgumentException(what + " is empty");
        }
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c > '~' || !(Character.isLetterOrDigit(c) || TOKEN_SYMBOLS.indexOf(c) >= 0)) {
                throw refusal(what, text, i, "use letters, digits and " + TOKEN_SYMBOLS);
            }
        }
        return text;
    }

    /** As in Fetch, each character is sent as one byte. */
    static String headerValue(String name, String value) {
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if (c > 0xFF || c == 0x7F || (c < ' ' && c != '\t')) {
                throw refusal("The value of header " + name, value, i, "use printable Latin-1, and encode other text");
            }
        }
        return value.trim();
    }

    private static IllegalArgumentException refusal(String what, String text, int index, String advice) {
        return new IllegalArgumentException(
                what + String.format(" has U+%04X at index ", text.codePointAt(index)) + index + ": " + advice);
    }
}
