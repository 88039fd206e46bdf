package dev.kyjvm.internal.feature.dedupe;

import dev.kyjvm.Options;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.context.CallerContext;
import dev.kyjvm.internal.feature.cache.CacheRules;
import dev.kyjvm.internal.feature.cache.CredentialFingerprint;
import dev.kyjvm.internal.feature.cache.RequestHeaders;
import dev.kyjvm.internal.options.ProgressSettings;
import dev.kyjvm.internal.options.ResponseSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Which calls are the same, and the exchanges that they share. */
public final class DedupeRules {
    public static final dev.kyjvm.Key<@Nullable DedupeRules> KEY = dev.kyjvm.Key.of("dedupe");

    /** The values are the pipeline's. */
    public final Map<Key, Object> flights = new HashMap<>();

    private final Set<String> methods;
    private final @Nullable Function<Request, String> customKey;

    /** Equal for calls that may share an exchange. */
    public static final class Key {
        private final String digest;
        private final String place;

        private Key(String digest, String place) {
            this.digest = digest;
            this.place = place;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key that && digest.equals(that.digest);
        }

        @Override
        public int hashCode() {
            return digest.hashCode();
        }
    }

    public DedupeRules(Set<String> methods, @Nullable Function<Request, String> customKey) {
        this.methods = methods;
        this.customKey = customKey;
    }

    /** Null for a call that goes alone. */
    public @Nullable Key keyOf(Request request, Options options, Set<String> stamped, CallerContext caller) {
        String body = methods.contains(request.method()) ? CacheRules.bodyDigest(request) : null;
        if (body == null || ProgressSettings.hasListeners(options)) {
            return null;
        }
        List<Object> facts = new ArrayList<>(Arrays.asList(
                request.method(),
                body,
                CredentialFingerprint.of(request, options, caller),
                options.redirect(),
                options.maxResponseSize(),
                options.decompress(),
                options.checksum()));
        // The exchange fills one jar only, and a redirect may read from it what the first URL did not.
        facts.add(options.cookies() == null ? "" : CredentialFingerprint.nameOf(options.cookies()));
        facts.add(Arrays.asList(
                CredentialFingerprint.nameOf(options.proxies()),
                CredentialFingerprint.nameOf(options.get(ResponseSettings.THROW_HTTP_ERRORS)),
                options.engine() == null ? "" : CredentialFingerprint.nameOf(options.engine())));
        facts.add(customKey == null ? request.url().withFragment(null) : customKey.apply(request));
        // Whatever the key, any header may be a credential.
        facts.add(new RequestHeaders(request.headers(), stamped).digest());
        return new Key(CredentialFingerprint.digest(facts), placeOf(request));
    }

    /** After a write, no call may join a read that began before it. */
    public void written(Request request) {
        if (!CacheRules.isSafe(request.method()) && !methods.contains(request.method())) {
            synchronized (flights) {
                flights.keySet().removeIf(key -> key.place.equals(placeOf(request)));
            }
        }
    }

    private static String placeOf(Request request) {
        return request.url().origin() + request.url().path();
    }
}
