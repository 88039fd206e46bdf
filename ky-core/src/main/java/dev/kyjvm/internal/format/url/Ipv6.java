package dev.kyjvm.internal.format.url;

import static dev.kyjvm.internal.format.url.UrlParser.invalid;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;

/** IPv6 addresses, without brackets. As in WHATWG, a zone is not allowed. */
final class Ipv6 {
    private static final int PIECES = 8;

    private Ipv6() {}

    /** Returns the shortest spelling of the address. */
    static String canonicalize(String address) {
        int gap = address.indexOf("::");
        List<Integer> pieces = parsePieces(gap < 0 ? address : address.substring(0, gap), gap < 0);
        if (gap >= 0) {
            List<Integer> tail = parsePieces(address.substring(gap + 2), true);
            pieces.addAll(Collections.nCopies(Math.max(1, PIECES - pieces.size() - tail.size()), 0));
            pieces.addAll(tail);
        }
        if (pieces.size() != PIECES) {
            throw malformed();
        }
        return serialize(pieces);
    }

    private static List<Integer> parsePieces(String text, boolean mayEndInIpv4) {
        List<Integer> pieces = new ArrayList<>();
        if (text.isEmpty()) {
            return pieces;
        }
        String[] groups = text.split(":", -1);
        for (int i = 0; i < groups.length; i++) {
            String group = groups[i];
            if (mayEndInIpv4 && i == groups.length - 1 && group.contains(".")) {
                addIpv4(group, pieces);
                continue;
            }
            long piece = Ascii.parseNumber(group, 16);
            if (piece < 0 || group.isEmpty() || group.length() > 4) {
                throw malformed();
            }
            pieces.add((int) piece);
        }
        return pieces;
    }

    private static void addIpv4(String dotted, List<Integer> pieces) {
        String[] parts = dotted.split("\\.", -1);
        if (parts.length != 4) {
            throw malformed();
        }
        pieces.add(parseOctet(parts[0]) * 256 + parseOctet(parts[1]));
        pieces.add(parseOctet(parts[2]) * 256 + parseOctet(parts[3]));
    }

    private static int parseOctet(String part) {
        long value = Ascii.parseNumber(part, 10);
        if (value < 0 || value > 255 || part.isEmpty() || (part.length() > 1 && part.startsWith("0"))) {
            throw malformed();
        }
        return (int) value;
    }

    private static String serialize(List<Integer> pieces) {
        int longest = 0;
        int longestEnd = 0;
        int zeros = 0;
        for (int i = 0; i < PIECES; i++) {
            zeros = pieces.get(i) == 0 ? zeros + 1 : 0;
            if (zeros > longest) {
                longest = zeros;
                longestEnd = i + 1;
            }
        }
        if (longest < 2) {
            return join(pieces);
        }
        return join(pieces.subList(0, longestEnd - longest)) + "::" + join(pieces.subList(longestEnd, PIECES));
    }

    private static String join(List<Integer> pieces) {
        StringJoiner out = new StringJoiner(":");
        for (int piece : pieces) {
            out.add(Integer.toHexString(piece));
        }
        return out.toString();
    }

    private static IllegalArgumentException malformed() {
        return invalid("the host in brackets is not an IPv6 address");
    }
}
