package dev.kyjvm.internal.format.url;

import static dev.kyjvm.internal.format.url.UrlParser.invalid;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;

/** The WHATWG host parser. */
public final class HostParser {
    private static final String FORBIDDEN = "#%/:<>?@[\\]^|";

    private static volatile Parsed latest = new Parsed("localhost", "localhost");

    private static final class Parsed {
        final String input;
        final String host;

        Parsed(String input, String host) {
            this.input = input;
            this.host = host;
        }
    }

    private HostParser() {}

    /** Returns the serialized host; throws IllegalArgumentException if the input is none. */
    public static String parse(String input) {
        // Most calls go to the host of the call before.
        Parsed parsed = latest;
        if (!parsed.input.equals(input)) {
            parsed = new Parsed(input, canonical(input));
            latest = parsed;
        }
        return parsed.host;
    }

    private static String canonical(String input) {
        if (input.startsWith("[")) {
            if (!input.endsWith("]")) {
                throw invalid("the IPv6 address must end with ]");
            }
            return '[' + Ipv6.canonicalize(input.substring(1, input.length() - 1)) + ']';
        }
        String domain = new String(PercentEncoding.decode(input), UTF_8);
        String host = Ascii.isAscii(domain) ? domain.toLowerCase(Locale.ROOT) : Idna.toAscii(domain);
        if (host.isEmpty()) {
            throw invalid("the host is missing");
        }
        for (int i = 0; i < host.length(); i++) {
            char c = host.charAt(i);
            if (c <= ' ' || c > '~' || FORBIDDEN.indexOf(c) >= 0) {
                throw invalid("the host has a space, a control character or one of " + FORBIDDEN);
            }
        }
        return Ipv4.endsInNumber(host) ? Ipv4.canonicalize(host) : host;
    }
}
