package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.engine.Dns;
import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.internal.format.url.Hosts;
import java.io.IOException;
import java.net.Proxy;
import java.util.Objects;
import java.util.regex.Pattern;
import okhttp3.Authenticator;
import okhttp3.Interceptor;
import okhttp3.Response;

/**
 * Closes the ways past a request's own resolver. It comes after the interceptors of the user's client, which can change
 * the URL, and in newer versions of OkHttp also the settings of the call.
 */
final class AddressGuard implements Interceptor {
    /** OkHttp gives a host of this form to InetAddress, and not to its Dns. */
    private static final Pattern TAKEN_FOR_AN_ADDRESS = Pattern.compile(".*:.*|[\\d.]+");

    private static final NewerMethod DNS = new NewerMethod(Chain.class, "getDns");
    private static final NewerMethod PROXY = new NewerMethod(Chain.class, "getProxy");
    private static final NewerMethod CACHE = new NewerMethod(Chain.class, "getCache");
    private static final NewerMethod AUTHENTICATOR = new NewerMethod(Chain.class, "getAuthenticator");

    private final Dns resolver;
    private final AbortableDns installed;

    AddressGuard(Dns resolver, AbortableDns installed) {
        this.resolver = resolver;
        this.installed = installed;
    }

    static IllegalArgumentException refusal(EngineRequest request, String reason) {
        return new IllegalArgumentException(request + ": dns and addresses cannot be upheld, since " + reason);
    }

    @Override
    public Response intercept(Chain chain) throws IOException {
        okhttp3.Request original = chain.call().request();
        EngineRequest request = Objects.requireNonNull(original.tag(EngineRequest.class));
        if (hasOtherSettings(chain)) {
            throw new Refusal(refusal(request, "an interceptor has set OkHttp's dns, proxy, cache or authenticator"));
        }
        String host = chain.request().url().host();
        if (TAKEN_FOR_AN_ADDRESS.matcher(host).matches()) {
            if (!host.equals(original.url().host())) {
                throw new Refusal(refusal(request, "an interceptor has changed the host to an address"));
            }
            if (!Hosts.isAddress(request.url().host())) {
                throw new Refusal(refusal(request, "OkHttp takes this host for an address"));
            }
            // An address resolves to itself, or is refused.
            var unused = resolver.lookUp(request.url().host());
        }
        return chain.proceed(chain.request());
    }

    /** An authenticator can answer a 401 with a request to any URL. */
    private boolean hasOtherSettings(Chain chain) {
        return DNS.exists()
                && !(installed.equals(DNS.callOn(chain))
                        && Proxy.NO_PROXY.equals(PROXY.callOn(chain))
                        && CACHE.callOn(chain) == null
                        && Authenticator.NONE.equals(AUTHENTICATOR.callOn(chain)));
    }

    /** OkHttp would throw an unchecked exception of a WebSocket's interceptor at the thread's handler. */
    static final class Refusal extends IOException {
        private static final long serialVersionUID = 1L;

        final IllegalArgumentException reason;

        Refusal(IllegalArgumentException reason) {
            super(reason.getMessage());
            this.reason = reason;
        }
    }
}
