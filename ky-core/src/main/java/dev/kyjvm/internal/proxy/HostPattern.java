package dev.kyjvm.internal.proxy;

import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.url.Hosts;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a no_proxy list: {@code *}, a domain with all below it, an address or a CIDR block; with a port or not.
 */
public final class HostPattern {
    private static final Pattern WITH_PORT = Pattern.compile("(\\[.*]|[^:]*):(\\d{1,5})");
    private static final Pattern LIST_SYNTAX = Pattern.compile("[,;|\"']");
    private static final Pattern BLOCK = Pattern.compile("(.*)/(\\d{1,3})");

    private final @Nullable String domain;
    private final byte @Nullable [] network;
    private final int bits;
    private final int port;

    private HostPattern(@Nullable String domain, byte @Nullable [] network, int bits, int port) {
        this.domain = domain;
        this.network = network;
        this.bits = bits;
        this.port = port;
    }

    public static HostPattern parse(String text) {
        Matcher listSyntax = LIST_SYNTAX.matcher(text);
        if (listSyntax.find()) {
            throw new IllegalArgumentException(
                    "A host pattern is neither a list nor quoted, so it cannot hold " + listSyntax.group());
        }
        try {
            Matcher withPort = WITH_PORT.matcher(text);
            return withPort.matches() ? parse(withPort.group(1), Integer.parseInt(withPort.group(2))) : parse(text, -1);
        } catch (IllegalArgumentException malformed) {
            throw new IllegalArgumentException(
                    "A host pattern is *, a domain, an address or a CIDR block, unlike "
                            + text.replaceAll(".*@", "***@"),
                    malformed);
        }
    }

    public static boolean isValid(String text) {
        try {
            parse(text);
            return true;
        } catch (IllegalArgumentException malformed) {
            return false;
        }
    }

    public boolean matches(Url url) {
        return (port < 0 || port == url.port()) && matches(url.host());
    }

    private static HostPattern parse(String text, int port) {
        if (text.equals("*")) {
            return new HostPattern(null, null, 0, port);
        }
        Matcher block = BLOCK.matcher(text);
        String host = Hosts.canonical(block.matches() ? padded(block.group(1)) : text.replaceFirst("^\\*?\\.", ""));
        byte[] network = Hosts.address(host);
        int mostBits = network == null ? -1 : 8 * network.length;
        int bits = block.matches() ? Integer.parseInt(block.group(2)) : mostBits;
        if (bits > mostBits || host.contains("*")) {
            throw new IllegalArgumentException("Only an address takes a prefix length, and * stands only in front");
        }
        return new HostPattern(host, network, bits, port);
    }

    /** In a block, 169.254 stands for 169.254.0.0. */
    private static String padded(String network) {
        return network.matches("\\d+(\\.\\d+){0,2}") ? padded(network + ".0") : network;
    }

    private boolean matches(String host) {
        if (network == null) {
            return domain == null || Hosts.isOrIsUnder(Hosts.withoutRootDot(host), domain);
        }
        byte[] address = Hosts.address(host);
        if (address == null || address.length != network.length) {
            return false;
        }
        for (int bit = 0; bit < bits; bit++) {
            if (((address[bit / 8] ^ network[bit / 8]) & (0x80 >> (bit % 8))) != 0) {
                return false;
            }
        }
        return true;
    }
}
