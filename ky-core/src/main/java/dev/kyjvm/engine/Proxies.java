package dev.kyjvm.engine;

import dev.kyjvm.http.Url;
import dev.kyjvm.internal.access.Backdoor;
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
 * The rules that choose a proxy for each URL. They are immutable, and are applied anew to each redirect.
 *
 * <pre>{@code
 * Proxies proxies = Proxies.of("http://proxy:3128").withExceptions("localhost", "10.0.0.0/8");
 * Ky api = Ky.create(o -> o.proxies(proxies));
 * }</pre>
 *
 * <p>A proxy is written {@code http://user:password@host:port} or {@code socks5://host:port}. A host pattern is
 * {@code *}, a domain with its subdomains, an IP address or a CIDR block, and may end in a port. Names are not resolved
 * to match an address. A malformed proxy or pattern is an {@code IllegalArgumentException}.
 */
public final class Proxies {
    static {
        Backdoor.install(Proxies.class, proxies -> proxies.authorizations);
    }

    private static final Proxies SYSTEM = new Proxies(Proxies::fromJvm);
    private static final Proxies NONE = new Proxies(url -> null);

    private static final Pattern QUOTED = Pattern.compile("([\"'])(.*)\\1");

    /** No pattern holds any of these, and programs differ in which they put between patterns or around them. */
    private static final Pattern SEPARATORS = Pattern.compile("[,;|\\s\\u00A0" + ProxyServer.QUOTES + "]+");

    private static volatile @Nullable Url knownDirect;

    private final Rule rule;

    /** Those of all proxies that the rules can choose, for errors to mask. Asking the rule for them could block. */
    private final List<String> authorizations = new ArrayList<>();

    private interface Rule {
        @Nullable
        ProxyServer select(Url url);
    }

    private Proxies(Rule rule) {
        this.rule = rule;
    }

    private Proxies(Rule rule, Proxies fallback, @Nullable ProxyServer... servers) {
        this(rule);
        authorizations.addAll(fallback.authorizations);
        for (ProxyServer server : servers) {
            if (server != null && server.authorization() != null) {
                authorizations.add(server.authorization());
            }
        }
    }

    /**
     * Uses the first proxy that the JVM's {@link ProxySelector} names. That follows properties such as
     * {@code http.proxyHost}, and on Android the device's settings. This is the default.
     */
    public static Proxies system() {
        return SYSTEM;
    }

    /** Connects directly to every host, whatever the JVM's settings are. */
    public static Proxies none() {
        return NONE;
    }

    /**
     * Sends every request through this proxy, even one to localhost. Percent-encode a {@code /}, {@code ?} or {@code #}
     * in the user name or password. SOCKS credentials can come only from {@code java.net.Authenticator}.
     */
    public static Proxies of(String proxy) {
        ProxyServer server = ProxyServer.parse(proxy);
        return new Proxies(url -> server, NONE, server);
    }

    /**
     * Reads the environment's variables, once. A URL goes through {@code http_proxy} or {@code https_proxy}, else
     * through {@code all_proxy}, else through the proxy of {@link #system}. {@code no_proxy} lists the exceptions, and
     * an entry in it that is no host pattern is skipped.
     *
     * <p>A name may be in upper case, but the lower-case one wins. Quotes around a value are removed.
     *
     * @throws IllegalArgumentException if a variable holds a malformed proxy
     */
    public static Proxies fromEnvironment() {
        return fromEnvironment(System.getenv());
    }

    /** Like {@link #fromEnvironment()}, with these variables in place of the process's own. */
    public static Proxies fromEnvironment(Map<String, String> environment) {
        Map<String, String> variables = new HashMap<>(environment);
        if (variables.containsKey("REQUEST_METHOD")) {
            // Under CGI this one is a header of the request being served.
            variables.remove("HTTP_PROXY");
        }
        ProxyServer http = proxyIn(variables, "http_proxy");
        ProxyServer https = proxyIn(variables, "https_proxy");
        Rule byScheme = url -> {
            ProxyServer server = url.isHttps() ? https : http;
            return server == null ? fromJvm(url) : server;
        };
        Proxies chosen = new Proxies(byScheme, SYSTEM, http, https);
        // The variable is shared with other programs, whose syntax differs, so an unknown entry is no error.
        return chosen.withExceptions(SEPARATORS
                .splitAsStream(variable(variables, "no_proxy"))
                .filter(HostPattern::isValid)
                .toArray(String[]::new));
    }

    /** Adds a rule that sends the matching hosts through this proxy. A later rule wins over an earlier one. */
    public Proxies withHost(String pattern, String proxy) {
        HostPattern hosts = HostPattern.parse(pattern);
        ProxyServer server = ProxyServer.parse(proxy);
        return new Proxies(url -> hosts.matches(url) ? server : select(url), this, server);
    }

    /**
     * Adds a rule that connects directly to the matching hosts. One string may list several patterns, as
     * {@code no_proxy} does. A later rule wins over an earlier one.
     */
    public Proxies withExceptions(String... patterns) {
        List<HostPattern> hosts = new ArrayList<>();
        Arrays.stream(patterns)
                // Cut from its @, a password would no longer be masked in the error.
                .flatMap(list -> list.contains("@") ? Stream.of(list) : SEPARATORS.splitAsStream(list))
                .filter(pattern -> !pattern.isEmpty())
                .forEach(pattern -> hosts.add(HostPattern.parse(pattern)));
        return new Proxies(url -> hosts.stream().anyMatch(host -> host.matches(url)) ? null : select(url), this);
    }

    /** The proxy for this URL, or null for a direct connection. This can block if it asks the JVM's selector. */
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
