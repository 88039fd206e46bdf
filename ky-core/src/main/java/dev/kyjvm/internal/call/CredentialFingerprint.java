package dev.kyjvm.internal.call;

import dev.kyjvm.CookieJar;
import dev.kyjvm.Key;
import dev.kyjvm.Options;
import dev.kyjvm.engine.Addresses;
import dev.kyjvm.engine.Dns;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.address.FixedDns;
import dev.kyjvm.internal.collections.Copies;
import dev.kyjvm.internal.collections.Recent;
import dev.kyjvm.internal.context.CallerContext;
import dev.kyjvm.internal.options.CallSettings;
import dev.kyjvm.internal.options.Hook;
import dev.kyjvm.internal.tls.TlsSetup;
import dev.kyjvm.spi.CacheIdentity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Says who is asking, and where the call may connect. Calls with different fingerprints never share a reply. Stored
 * cache entries are found by it, so the facts and their order are part of the cache's format.
 */
public final class CredentialFingerprint {
    /** The setting that names the search parameters which hold credentials. */
    public static final Key<List<String>> SEARCH_PARAMS = Key.of("credential parameters", Collections.emptyList());

    private static final int MOST_KEY_NAMES = 10_000;
    private static final Recent<String, String> FIRST_KEY_BY_NAME = new Recent<>(MOST_KEY_NAMES);

    private CredentialFingerprint() {}

    /** A digest of every credential that the request has, or that the jar, the engine or these later hooks may add. */
    public static String of(Request request, Options options, CallerContext caller, List<Hook> later) {
        List<Object> facts = factsOf(request, options);
        CookieJar jar = options.cookies();
        facts.add(jar == null ? "no jar" : jar.cookiesFor(request.url()));
        facts.add(TlsSetup.of(options.tls()).fingerprint());

        Engine engine = options.engine();
        boolean engineMaySign = maySign(engine);
        facts.add(engine != null && engineMaySign ? identityOf(engine, engine.cacheIdentity()) : "");

        List<Hook> signers = signersAmong(later);
        signers.forEach(hook -> facts.add(identityOf(hook, hook.cacheIdentity)));

        // One interceptor may sign for whichever user the call's options name, or a thread-local does.
        if (!signers.isEmpty()) {
            options.context().forEach((key, value) -> facts.add(Arrays.asList(key, factOf(value))));
            facts.addAll(ownSettings(options));
        }
        if (!signers.isEmpty() || engineMaySign) {
            caller.carriedValues().forEach(value -> facts.add(value == null ? Collections.emptyList() : factOf(value)));
        }

        // The URL's host is not all that counts, since a redirect or a hop interceptor may lead to any other.
        if (!options.dns().equals(Dns.system()) || !options.addresses().equals(Addresses.any())) {
            facts.add(Arrays.asList("dns and addresses", identityOf(options.dns()), options.addresses()));
        }
        return Fingerprints.digest(facts);
    }

    private static List<Object> factsOf(Request request, Options options) {
        Headers headers = request.headers();
        Set<String> secretHeaders = new TreeSet<>();
        for (String name : headers.names()) {
            if (headers.isSecret(name)) {
                secretHeaders.add(name.toLowerCase(Locale.ROOT));
            }
        }
        List<Object> facts = new ArrayList<>();
        secretHeaders.forEach(name -> facts.add(Arrays.asList(name, headers.values(name))));
        Url url = request.url();
        facts.add(Arrays.asList(url.origin(), headers.values("Host"), url.username(), url.password()));
        options.get(SEARCH_PARAMS).forEach(name -> facts.add(url.searchParams(name)));
        return facts;
    }

    private static String identityOf(Object signer, @Nullable CacheIdentity stated) {
        return stated == null ? Fingerprints.nameOf(signer) : stated.toString();
    }

    /** Only the JVM's resolver and fixed addresses are the same in every process. */
    private static String identityOf(Dns dns) {
        if (dns instanceof FixedDns fixed) {
            return identityOf(fixed.others) + fixed.table;
        }
        return dns.equals(Dns.system()) ? "system" : Fingerprints.nameOf(dns);
    }

    /** Whether code that runs later may add credentials, which it could take from any header of the request. */
    public static boolean mayBeSignedLater(Options options, List<Hook> later) {
        return maySign(options.engine()) || !signersAmong(later).isEmpty();
    }

    private static boolean maySign(@Nullable Engine engine) {
        return engine != null && !CacheIdentity.NEUTRAL.equals(engine.cacheIdentity());
    }

    private static List<Hook> signersAmong(List<Hook> hooks) {
        return Copies.without(hooks, hook -> CacheIdentity.NEUTRAL.equals(hook.cacheIdentity));
    }

    /** The settings under users' keys, in an order that does not depend on the order of setting them. */
    private static Set<String> ownSettings(Options options) {
        Set<String> digests = new TreeSet<>();
        for (Key<?> key : options.get(CallSettings.USERS_KEYS)) {
            Object value = options.get(key);
            if (value != null) {
                digests.add(Fingerprints.digest(Arrays.asList(nameOf(key), factOf(value))));
            }
        }
        return digests;
    }

    /** A key goes by its name in every process, unless another key has taken that name in this one. */
    private static String nameOf(Key<?> key) {
        String unique = Fingerprints.nameOf(key);
        boolean isFirst = FIRST_KEY_BY_NAME
                .computeIfAbsent(key.toString(), name -> unique)
                .equals(unique);
        return isFirst ? key.toString() : unique;
    }

    /** Only these types have a text that says all about them, and is the same in every process. */
    private static Object factOf(Object value) {
        if (value instanceof Enum<?> constant) {
            return Arrays.asList(constant.getDeclaringClass().getName(), constant.name());
        }
        boolean isPlain = value instanceof String || value instanceof Number || value instanceof Boolean;
        return isPlain ? Arrays.asList(value.getClass().getName(), value) : Fingerprints.nameOf(value);
    }
}
