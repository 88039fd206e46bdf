package dev.kyjvm.internal.format.url;

import static dev.kyjvm.internal.format.url.UrlParser.invalid;

/** IPv4 addresses in every spelling WHATWG allows: one to four parts, each decimal, octal or hexadecimal. */
final class Ipv4 {
    private Ipv4() {}

    /** Returns whether the lower-case host must be read as an address rather than as a name. */
    static boolean endsInNumber(String host) {
        String name = withoutFinalDot(host);
        String last = name.substring(name.lastIndexOf('.') + 1);
        return !last.isEmpty() && (Ascii.parseNumber(last, 10) >= 0 || parsePart(last) >= 0);
    }

    /** Returns the address in dotted decimal. */
    static String canonicalize(String host) {
        String[] parts = withoutFinalDot(host).split("\\.", -1);
        if (parts.length > 4) {
            throw malformed();
        }
        long address = 0;
        for (int i = 0; i < parts.length; i++) {
            // The last part fills all the bytes that are left.
            int bits = i == parts.length - 1 ? 8 * (4 - i) : 8;
            long value = parsePart(parts[i]);
            if (value < 0 || value >= (1L << bits)) {
                throw malformed();
            }
            address = (address << bits) | value;
        }
        return (address >> 24) + "." + ((address >> 16) & 255) + "." + ((address >> 8) & 255) + "." + (address & 255);
    }

    private static long parsePart(String part) {
        if (part.startsWith("0x")) {
            return Ascii.parseNumber(part.substring(2), 16);
        }
        return part.isEmpty() ? -1 : Ascii.parseNumber(part, part.startsWith("0") ? 8 : 10);
    }

    private static String withoutFinalDot(String host) {
        return host.endsWith(".") ? host.substring(0, host.length() - 1) : host;
    }

    private static IllegalArgumentException malformed() {
        return invalid("the host ends in a number but is not an IPv4 address");
    }
}
