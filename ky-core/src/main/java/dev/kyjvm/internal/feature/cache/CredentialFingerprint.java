package dev.kyjvm.internal.feature.cache;

import dev.kyjvm.HookKind;
import dev.kyjvm.Options;
import dev.kyjvm.engine.CioEngine;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.JdkEngine;
import dev.kyjvm.engine.MockEngine;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.context.CallerContext;
import dev.kyjvm.internal.engine.common.OwnBlockingEngine;
import dev.kyjvm.internal.feature.auth.Tokens;
import dev.kyjvm.internal.format.bytes.Digests;
import dev.kyjvm.internal.options.Hook;
import dev.kyjvm.internal.options.Hooks;
import dev.kyjvm.internal.tls.TlsSetup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.WeakHashMap;

/** Who is asking. Calls of different audiences never share a reply. */
public final class CredentialFingerprint {
    private static final Map<Object, String> NAMES = Collections.synchronizedMap(new WeakHashMap<>());

    private CredentialFingerprint() {}

    /** A digest of every credential that the request has, or that a later stage will add. */
    public static String of(Request request, Options options, CallerContext caller) {
        List<Object> facts = new ArrayList<>();
        Url url = request.url();
        Set<String> secretHeaders = new TreeSet<>();
        request.headers().names().stream()
                .filter(request.headers()::isSecret)
                .forEach(name -> secretHeaders.add(name.toLowerCase(Locale.ROOT)));
        secretHeaders.forEach(
                name -> facts.add(Arrays.asList(name, request.headers().values(name))));
        facts.add(Arrays.asList(url.origin(), request.headers().values("Host"), url.username(), url.password()));
        options.get(Tokens.KEY).stream()
                .filter(auth -> auth.rules.inQuery)
                .forEach(auth -> facts.add(url.searchParams(auth.rules.name)));
        facts.add(options.cookies() == null ? "no jar" : options.cookies().cookiesFor(url));
        facts.add(TlsSetup.of(options.tls()).fingerprint());
        Engine ownEngine = options.engine() == null || isAlikeEverywhere(options.engine()) ? null : options.engine();
        facts.add(ownEngine == null ? "" : nameOf(ownEngine));
        List<Hook> interceptors = options.get(Hooks.KEY).of(HookKind.INTERCEPT_HOP);
        interceptors.forEach(hook -> facts.add(nameOf(hook)));
        if (!interceptors.isEmpty()) {
            // One interceptor may sign for whichever user the context names.
            options.context().forEach((key, value) -> facts.add(Arrays.asList(key, factOf(value))));
        }
        if (!interceptors.isEmpty() || ownEngine != null) {
            // Or for whichever user a thread-local names.
            caller.carriedValues().forEach(value -> facts.add(value == null ? Collections.emptyList() : factOf(value)));
        }
        return digest(facts);
    }

    /** Each fact is framed by its length, so that no two lists give the same text. */
    public static String digest(List<?> facts) {
        StringBuilder text = new StringBuilder();
        for (Object fact : facts) {
            String part = fact instanceof List<?> nested ? digest(nested) : String.valueOf(fact);
            text.append(part.length()).append(':').append(part);
        }
        return Digests.sha256(text.toString());
    }

    /** A name that no other object has, on this machine or another. */
    public static String nameOf(Object object) {
        return NAMES.computeIfAbsent(object, unnamed -> UUID.randomUUID().toString());
    }

    private static Object factOf(Object value) {
        return value instanceof String || value instanceof Number ? value : nameOf(value);
    }

    /** An engine of the user's own may add credentials. */
    private static boolean isAlikeEverywhere(Engine engine) {
        return engine instanceof CioEngine
                || engine instanceof JdkEngine
                || engine instanceof MockEngine
                || engine instanceof OwnBlockingEngine;
    }
}
