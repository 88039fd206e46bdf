package dev.kyjvm.internal.format.url;

import dev.kyjvm.http.Url;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Host names and addresses, as {@code Url.host()} writes them. Nothing here asks DNS. */
public final class Hosts {
    private static final Pattern IPV4 = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}");

    private Hosts() {}

    /** Takes any spelling, and IPv6 with or without brackets. */
    public static String canonical(String host) {
        if (host.isEmpty() || host.matches(".*[/\\\\@?#\\s].*")) {
            throw new IllegalArgumentException("Expected a bare host name or address");
        }
        return withoutRootDot(Url.parse("http://" + bracketed(host)).host());
    }

    public static boolean isAddress(String host) {
        return host.startsWith("[") || IPV4.matcher(host).matches();
    }

    /** Null for a name. */
    public static byte @Nullable [] address(String host) {
        try {
            return isAddress(host) ? InetAddress.getByName(host).getAddress() : null;
        } catch (UnknownHostException malformed) {
            return null;
        }
    }

    public static boolean isOrIsUnder(String host, String domain) {
        return host.equals(domain) || (!isAddress(host) && host.endsWith("." + domain));
    }

    public static String bracketed(String host) {
        return host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
    }

    public static String withoutRootDot(String host) {
        return host.endsWith(".") ? host.substring(0, host.length() - 1) : host;
    }
}
