package dev.kyjvm.internal.address;

import dev.kyjvm.internal.format.url.HostParser;
import dev.kyjvm.internal.format.url.Hosts;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Objects;

/** Addresses as settings write them. A spelling that programs read differently, such as 010.1, is refused. */
public final class Literals {
    private Literals() {}

    /** IPv6 may have brackets. An IPv4-mapped address gives its IPv4 address. Nothing is looked up. */
    public static InetAddress parse(String text) {
        Objects.requireNonNull(text, "an address is null");
        try {
            String host = HostParser.parse(Hosts.bracketed(text));
            if (Hosts.isAddress(host) && (text.contains(":") || host.equals(text))) {
                return InetAddress.getByName(host);
            }
        } catch (IllegalArgumentException | UnknownHostException malformed) {
            throw notAnAddress(text);
        }
        throw notAnAddress(text);
    }

    /** The shortest spelling, without brackets or zone. It is the same on every platform. */
    static String format(InetAddress address) {
        String withoutZone = address.getHostAddress().replaceFirst("%.*", "");
        return HostParser.parse(Hosts.bracketed(withoutZone)).replaceAll("[\\[\\]]", "");
    }

    /** For a message. A URL that was given by mistake may hold a secret. */
    static String quoted(String text) {
        return text.contains("://") || text.contains("@") || text.contains("?") ? "a URL" : '"' + text + '"';
    }

    private static IllegalArgumentException notAnAddress(String text) {
        return new IllegalArgumentException("Expected one IP address such as 10.0.0.7 or fd00::7, without leading"
                + " zeros, a port or a zone, but got " + quoted(text));
    }
}
