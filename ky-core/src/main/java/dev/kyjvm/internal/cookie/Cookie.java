package dev.kyjvm.internal.cookie;

import dev.kyjvm.http.Url;
import dev.kyjvm.internal.net.Hosts;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One cookie, parsed and admitted after RFC 6265, 5.2 and 5.3, with the rules that browsers add for Secure. */
public final class Cookie {
    private static final int LONGEST = 4096;
    private static final long LONGEST_LIFE_SECONDS = 400L * 24 * 60 * 60;

    public final String name;
    public final String value;
    public final String domain;
    public final String path;
    public final boolean secure;
    private final boolean hostOnly;
    private final Instant expiry;

    private Cookie(
            String name, String value, String domain, boolean hostOnly, String path, boolean secure, Instant expiry) {
        this.name = name;
        this.value = value;
        this.domain = domain;
        this.hostOnly = hostOnly;
        this.path = path;
        this.secure = secure;
        this.expiry = expiry;
    }

    /** Null for a cookie that is malformed, that no header could carry back, or that this URL may not set. */
    public static @Nullable Cookie parse(String setCookie, Url from, Instant now) {
        String[] parts = setCookie.split(";", -1);
        int equals = parts[0].indexOf('=');
        String name = parts[0].substring(0, Math.max(0, equals)).trim();
        String value = parts[0].substring(equals + 1).trim();
        if (name.isEmpty() || name.length() + value.length() > LONGEST || !parts[0].matches("[\\t -~]*")) {
            return null;
        }
        Map<String, String> attributes = attributes(parts);
        String host = from.host();
        String domain =
                attributes.getOrDefault("domain", "").replaceFirst("^\\.", "").toLowerCase(Locale.ROOT);
        if (!domain.isEmpty() && !Hosts.isOrIsUnder(host, domain)) {
            return null;
        }
        boolean hostOnly = domain.isEmpty()
                || Hosts.isAddress(host)
                || PublicSuffixes.spansSites(Hosts.withoutRootDot(domain), Hosts.withoutRootDot(host));
        boolean secure = attributes.containsKey("secure");
        String path = attributes.getOrDefault("path", "");
        String lowerName = name.toLowerCase(Locale.ROOT);
        if ((hostOnly && !domain.isEmpty() && !domain.equals(host))
                || (secure && !from.isHttps())
                || (lowerName.startsWith("__secure-") && !secure)
                || (lowerName.startsWith("__host-") && !(secure && domain.isEmpty() && path.equals("/")))
                || path.length() > LONGEST) {
            return null;
        }
        return new Cookie(
                name,
                value,
                hostOnly ? host : domain,
                hostOnly,
                path.startsWith("/") ? path : defaultPath(from),
                secure,
                expiry(attributes, now));
    }

    public boolean hasExpired(Instant now) {
        return !expiry.isAfter(now);
    }

    public boolean goesTo(Url url) {
        return (hostOnly ? url.host().equals(domain) : Hosts.isOrIsUnder(url.host(), domain))
                && covers(url.path())
                && (!secure || url.isHttps());
    }

    public boolean isReplacedBy(Cookie other) {
        return name.equals(other.name) && domain.equals(other.domain) && path.equals(other.path);
    }

    /** Whether this is a Secure cookie that the other, if it came over plain HTTP, could pass for. */
    public boolean isShadowedBy(Cookie other) {
        return secure
                && name.equals(other.name)
                && covers(other.path)
                && (Hosts.isOrIsUnder(domain, other.domain) || Hosts.isOrIsUnder(other.domain, domain));
    }

    private boolean covers(String other) {
        return other.equals(path)
                || (other.startsWith(path) && (path.endsWith("/") || other.charAt(path.length()) == '/'));
    }

    /** The last of each name counts, but one that is malformed is skipped. */
    private static Map<String, String> attributes(String[] parts) {
        Map<String, String> attributes = new HashMap<>();
        for (int i = 1; i < parts.length; i++) {
            String[] pair = parts[i].split("=", 2);
            String name = pair[0].trim().toLowerCase(Locale.ROOT);
            String value = pair.length == 2 ? pair[1].trim() : "";
            boolean usable = switch (name) {
                case "expires" -> CookieDate.parse(value) != null;
                case "max-age" -> value.matches("-?[0-9]+");
                case "domain" -> !value.isEmpty();
                default -> true;
            };
            if (usable) {
                attributes.put(name, value);
            }
        }
        return attributes;
    }

    private static Instant expiry(Map<String, String> attributes, Instant now) {
        String maxAge = attributes.get("max-age");
        Instant stated = maxAge == null
                ? CookieDate.parse(attributes.getOrDefault("expires", ""))
                : now.plusSeconds(
                        (long) Math.max(0, Math.min(Double.parseDouble(maxAge), (double) LONGEST_LIFE_SECONDS)));
        return stated == null
                ? Instant.MAX
                : Collections.min(Arrays.asList(stated, now.plusSeconds(LONGEST_LIFE_SECONDS)));
    }

    private static String defaultPath(Url url) {
        return url.path().substring(0, Math.max(1, url.path().lastIndexOf('/')));
    }
}
