package dev.kyjvm.internal.format.url;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The WHATWG basic URL parser for http and https. With only those schemes the first {@code #} and {@code ?} always
 * end what precedes them, so the input is cut into components instead of run through the standard's state machine.
 */
public final class UrlParser {
    private UrlParser() {}

    /** Returns whether the input starts with a scheme, of any kind, once WHATWG's whitespace is dropped. */
    public static boolean hasScheme(String input) {
        return schemeEnd(stripWhitespace(input)) >= 0;
    }

    /** Whether the input starts with http: or https:, and no // follows. */
    public static boolean hasSchemeWithoutSlashes(String input) {
        String url = stripWhitespace(input);
        int colon = schemeEnd(url);
        boolean isHttp = (colon == 4 || colon == 5) && url.regionMatches(true, 0, "https", 0, colon);
        return isHttp && !url.startsWith("//", colon + 1);
    }

    /** Parses the input, against the base if it is relative; throws IllegalArgumentException if it is no URL. */
    public static UrlParts parse(String input, @Nullable UrlParts base) {
        String rest = stripWhitespace(input);
        String fragment = null;
        int hash = rest.indexOf('#');
        if (hash >= 0) {
            fragment = PercentEncoding.fragment(rest.substring(hash + 1));
            rest = rest.substring(0, hash);
        }
        String query = null;
        int question = rest.indexOf('?');
        if (question >= 0) {
            query = PercentEncoding.query(rest.substring(question + 1));
            rest = rest.substring(0, question);
        }

        String scheme;
        int colon = schemeEnd(rest);
        if (colon >= 0) {
            scheme = rest.startsWith("https:")
                    ? "https"
                    : rest.startsWith("http:") ? "http" : parseScheme(rest.substring(0, colon));
            rest = rest.substring(colon + 1);
        } else if (base != null) {
            scheme = base.scheme;
        } else {
            throw invalid("it does not start with http:// or https://");
        }

        if (base == null || !base.scheme.equals(scheme) || (isSlash(rest, 0) && isSlash(rest, 1))) {
            return parseFromAuthority(scheme, rest, query, fragment);
        }
        if (rest.isEmpty()) {
            return base.withResource(base.path, query == null ? base.query : query, fragment);
        }
        String directory = isSlash(rest, 0) ? "" : base.path.substring(0, base.path.lastIndexOf('/') + 1);
        return base.withResource(parsePath(directory + rest), query, fragment);
    }

    /** Returns the scheme in lower case, refusing all but http and https. */
    public static String parseScheme(String scheme) {
        String lower = scheme.toLowerCase(Locale.ROOT);
        if (!lower.equals("http") && !lower.equals("https")) {
            // Not named: in "user:password@host" the supposed scheme is the user name.
            throw invalid("the scheme must be http or https");
        }
        return lower;
    }

    /** Returns the encoded absolute path, with dot segments resolved. */
    public static String parsePath(String input) {
        if (input.startsWith("/") && !input.contains("/.") && !input.contains("/%") && input.indexOf('\\') < 0) {
            return PercentEncoding.path(input);
        }
        StringBuilder path = new StringBuilder(input.length() + 1);
        int start = isSlash(input, 0) ? 1 : 0;
        while (start <= input.length()) {
            int end = nextSlash(input, start);
            String segment = input.substring(start, end);
            int dots = dotCount(segment);
            if (dots == 2) {
                path.setLength(Math.max(0, path.lastIndexOf("/")));
            }
            if (dots == 0) {
                path.append('/').append(PercentEncoding.path(segment));
            } else if (end == input.length()) {
                path.append('/');
            }
            start = end + 1;
        }
        return path.toString();
    }

    static IllegalArgumentException invalid(String reason) {
        return new IllegalArgumentException("Invalid URL: " + reason);
    }

    private static UrlParts parseFromAuthority(
            String scheme, String input, @Nullable String query, @Nullable String fragment) {
        int start = 0;
        while (isSlash(input, start)) {
            start++;
        }
        int end = nextSlash(input, start);
        String authority = input.substring(start, end);

        int at = authority.lastIndexOf('@');
        String userInfo = authority.substring(0, Math.max(0, at));
        int split = userInfo.indexOf(':');
        String username = PercentEncoding.userInfo(split < 0 ? userInfo : userInfo.substring(0, split));
        String password = split < 0 ? "" : PercentEncoding.userInfo(userInfo.substring(split + 1));

        String server = authority.substring(at + 1);
        int colon = server.indexOf(':', server.startsWith("[") ? server.indexOf(']') + 1 : 0);
        String host = HostParser.parse(colon < 0 ? server : server.substring(0, colon));
        int port = parsePort(colon < 0 ? "" : server.substring(colon + 1));
        return new UrlParts(scheme, username, password, host, port, parsePath(input.substring(end)), query, fragment);
    }

    private static int parsePort(String digits) {
        if (digits.isEmpty()) {
            return UrlParts.DEFAULT_PORT;
        }
        long port = Ascii.parseNumber(digits, 10);
        if (port < 0 || port > UrlParts.MAX_PORT) {
            throw invalid("the port must be a number from 0 to 65535");
        }
        return (int) port;
    }

    /** Returns 1 for "." and 2 for "..", however their dots are spelled, and 0 for any other segment. */
    private static int dotCount(String segment) {
        int dots = 0;
        for (int i = 0; i < segment.length(); dots++) {
            if (segment.charAt(i) == '.') {
                i++;
            } else if (segment.regionMatches(true, i, "%2e", 0, 3)) {
                i += 3;
            } else {
                return 0;
            }
        }
        return dots <= 2 ? dots : 0;
    }

    private static int schemeEnd(String input) {
        for (int i = 0; i < input.length(); i++) {
            char c = input.charAt(i);
            if (c == ':' && i > 0) {
                return i;
            }
            if (!Ascii.isLetter(c) && (i == 0 || !(Ascii.isDigit(c) || c == '+' || c == '-' || c == '.'))) {
                break;
            }
        }
        return -1;
    }

    private static String stripWhitespace(String input) {
        // trim() drops exactly WHATWG's "C0 control or space".
        return input.trim().replace("\t", "").replace("\n", "").replace("\r", "");
    }

    private static int nextSlash(String input, int from) {
        int i = from;
        while (i < input.length() && !isSlash(input, i)) {
            i++;
        }
        return i;
    }

    private static boolean isSlash(String input, int index) {
        return index < input.length() && (input.charAt(index) == '/' || input.charAt(index) == '\\');
    }
}
