package dev.kyjvm.engine;

import dev.kyjvm.http.Url;
import dev.kyjvm.internal.proxy.HostPattern;
import dev.kyjvm.internal.proxy.JvmProxies;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which proxy each URL goes through. Immutable. A proxy is written {@code http://user:password@host:port} or
 * {@code socks5://host:port}. A host pattern is {@code *}, a domain with all below it, an address or a CIDR block, and
 * may have a port.
 */
public final class Proxies {
    private static final Proxies SYSTEM = new Proxies(Proxies::fromJvm);
    private static final Proxies NONE = new Proxies(url -> null);

    private static final Pattern QUOTED = Pattern.compile("([\"'])(.*)\\1");

    /** No pattern holds any of these, and programs differ in which they put between patterns or around them. */
    private static final Pattern SEPARATORS = Pattern.compile("[,;|\\s\\u00A0" + ProxyServer.QUOTES + "]+");

    private static volatile @Nullable Url knownDirect;

    private final Rule rule;

    private interface Rule {
        @Nullable
        ProxyServer select(Url url);
    }

    private Proxies(Rule rule) {
        this.rule = rule;
    }

    /** The default: the JVM's ProxySelector, which reads http.proxyHost and its kin, and on Android the device's. */
    public static Proxies system() {
        return SYSTEM;
    }

    public static Proxies none() {
        return NONE;
    }

    public static Proxies of(String proxy) {
        ProxyServer server = ProxyServer.parse(proxy);
        return new Proxies(url -> server);
    }

    /**
     * Reads http_proxy, https_proxy, all_proxy and no_proxy, in either case and with or without quotes around the value.
     * Where they are silent, the JVM decides.
     */
    public static Proxies fromEnvironment() {
        return fromEnvironment(System.getenv());
    }

    public static Proxies fromEnvironment(Map<String, String> environment) {
        Map<String, String> variables = new HashMap<>(environment);
        if (variables.containsKey("REQUEST_METHOD")) {
            // Under CGI this one is a header of the request being served.
            variables.remove("HTTP_PROXY");
        }
        ProxyServer http = proxyIn(variables, "http_proxy");
        ProxyServer https = proxyIn(variables, "https_proxy");
        Proxies chosen = new Proxies(url -> {
            ProxyServer server = url.isHttps() ? https : http;
            return server == null ? fromJvm(url) : server;
        });
        // The variable is shared with other programs, whose syntax differs, so an unknown entry is no error.
        return chosen.withExceptions(SEPARATORS
                .splitAsStream(variable(variables, "no_proxy"))
                .filter(HostPattern::isValid)
                .toArray(String[]::new));
    }

    /** Sends the hosts that match through this proxy. A later rule wins over an earlier one. */
    public Proxies withHost(String pattern, String proxy) {
        HostPattern hosts = HostPattern.parse(pattern);
        ProxyServer server = ProxyServer.parse(proxy);
        return new Proxies(url -> hosts.matches(url) ? server : select(url));
    }

    /** Connects directly to the hosts that match. One string may list several patterns, as no_proxy does. */
    public Proxies withExceptions(String... patterns) {
        List<HostPattern> hosts = new ArrayList<>();
        Arrays.stream(patterns)
                // Cut from its @, a password would no longer be masked in the error.
                .flatMap(list -> list.contains("@") ? Stream.of(list) : SEPARATORS.splitAsStream(list))
                .filter(pattern -> !pattern.isEmpty())
                .forEach(pattern -> hosts.add(HostPattern.parse(pattern)));
        return new Proxies(url -> hosts.stream().anyMatch(host -> host.matches(url)) ? null : select(url));
    }

    /** Null for a direct connection. The JVM's ProxySelector may block. */
    public @Nullable ProxyServer select(Url url) {
        return rule.select(url);
    }

    private static @Nullable ProxyServer fromJvm(Url url) {
        ProxySelector selector = ProxySelector.getDefault();
        // Asking costs as much as the rest of a call, and the JVM's own selector changes its mind only with its
        // properties.
        boolean isSettled = JvmProxies.isBuiltIn(selector) && JvmProxies.hasNoProperties();
        Url known = knownDirect;
        if (selector == null
                || (isSettled
                        && known != null
                        && known.isHttps() == url.isHttps()
                        && known.host().equals(url.host()))) {
            return null;
        }
        List<Proxy> proxies = selector.select(URI.create(url.origin().replaceAll("[\"`{}]", "-")));
        ProxyServer first = proxies == null || proxies.isEmpty() ? null : ProxyServer.of(proxies.get(0));
        if (isSettled && first == null) {
            knownDirect = url.withoutUserInfo().resolve("/");
        }
        return first;
    }

    private static @Nullable ProxyServer proxyIn(Map<String, String> variables, String ownName) {
        String name = variable(variables, ownName).isEmpty() ? "all_proxy" : ownName;
        try {
            return variable(variables, name).isEmpty() ? null : ProxyServer.parse(variable(variables, name));
        } catch (IllegalArgumentException malformed) {
            throw new IllegalArgumentException(name + ": " + malformed.getMessage(), malformed);
        }
    }

    private static String variable(Map<String, String> variables, String name) {
        String value = variables.getOrDefault(name, variables.getOrDefault(name.toUpperCase(Locale.ROOT), ""));
        return unquoted(value.trim());
    }

    /** Docker's env files and the set command of Windows keep the quotes that a POSIX shell removes. */
    private static String unquoted(String value) {
        Matcher quoted = QUOTED.matcher(value);
        return quoted.matches() ? unquoted(quoted.group(2).trim()) : value;
    }
}
