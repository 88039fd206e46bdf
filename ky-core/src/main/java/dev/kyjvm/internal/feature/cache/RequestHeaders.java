package dev.kyjvm.internal.feature.cache;

import dev.kyjvm.http.Headers;
import dev.kyjvm.internal.call.Fingerprints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** The headers of a request that may choose its reply: all but those that name a single call. */
public final class RequestHeaders {
    private static final Pattern NAMES_A_CALL = Pattern.compile("(x-)?(request|correlation)-id|traceparent|tracestate"
            + "|b3|x-b3-.+|uber-trace-id|sentry-trace|x-amzn-trace-id|x-cloud-trace-context");
    private static final Pattern NAMES_NO_USER = Pattern.compile("accept(-encoding)?|content-type|user-agent");

    /** Later code may sign for the user whom any of these names, and the server's Vary cannot say so. */
    final boolean mayBecomeCredentials;

    private final Headers headers;
    private final Set<String> names = new TreeSet<>();

    /** The tagged headers are those that the plugins for ids and tracing have set. */
    public RequestHeaders(Headers headers, Set<String> tagged) {
        this(headers, tagged, false);
    }

    private RequestHeaders(Headers headers, Set<String> tagged, boolean mayBecomeCredentials) {
        this.mayBecomeCredentials = mayBecomeCredentials;
        this.headers = headers;
        for (String name : headers.names()) {
            String lowerCase = name.toLowerCase(Locale.ROOT);
            // Tracing sets baggage too, which holds such things as the tenant.
            boolean isTag = !lowerCase.equals("baggage") && tagged.stream().anyMatch(name::equalsIgnoreCase);
            if (!isTag && !NAMES_A_CALL.matcher(lowerCase).matches()) {
                names.add(lowerCase);
            }
        }
    }

    /** Leaves out what is addressed to the cache itself, too. */
    public static RequestHeaders forCache(Headers headers, Set<String> tagged, boolean mayBecomeCredentials) {
        return new RequestHeaders(headers.without("Cache-Control").without("Pragma"), tagged, mayBecomeCredentials);
    }

    /** The order and the case of the names do not count. */
    public String digest() {
        List<Object> facts = new ArrayList<>();
        names.forEach(name -> facts.add(Arrays.asList(name, headers.values(name))));
        return Fingerprints.digest(facts);
    }

    /**
     * Whether a header could name a user, of those that neither the credentials fingerprint nor this Vary list has
     * compared.
     */
    boolean mayNameUser(List<String> varied) {
        return names.stream()
                .anyMatch(name -> !headers.isSecret(name)
                        && !varied.contains(name)
                        && !NAMES_NO_USER.matcher(name).matches());
    }
}
