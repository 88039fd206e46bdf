package dev.kyjvm.internal.feature.dedupe;

import dev.kyjvm.CallState;
import dev.kyjvm.Options;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.call.CallTagger;
import dev.kyjvm.internal.call.Fingerprints;
import dev.kyjvm.internal.feature.cache.CacheRules;
import dev.kyjvm.internal.feature.cache.RequestHeaders;
import dev.kyjvm.internal.options.Hook;
import dev.kyjvm.internal.options.ResponseSettings;
import dev.kyjvm.internal.request.Methods;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Decides which requests are the same, so that they may share an exchange. */
public final class DedupeRules {
    private final Set<String> methods;
    private final @Nullable Function<Request, String> customKey;

    public DedupeRules(Set<String> methods, @Nullable Function<Request, String> customKey) {
        this.methods = methods;
        this.customKey = customKey;
    }

    /** A stream has one reader, and progress is that of one exchange. A streamed body cannot be compared. */
    boolean mayShare(Request request, CallState call) {
        Body body = request.body();
        return methods.contains(request.method())
                && (body == null || body.inMemory())
                && !call.streams()
                && !call.reportsProgress();
    }

    /** Equal for requests that may share an exchange. */
    String keyOf(Request request, CallState call, String credentialsFingerprint) {
        Options options = call.options();
        return Fingerprints.digest(Arrays.asList(
                request.method(),
                customKey == null ? request.url().withFragment(null) : customKey.apply(request),
                CacheRules.bodyDigest(request),
                credentialsFingerprint,
                // Whatever the custom key says, any header may be a credential.
                new RequestHeaders(request.headers(), call.attribute(CallTagger.TAGGED_HEADERS)).digest(),
                options.redirect(),
                options.connectTimeout(),
                options.maxResponseSize(),
                options.decompress(),
                options.checksum(),
                Fingerprints.nameOf(options.get(ResponseSettings.THROW_HTTP_ERRORS)),
                Fingerprints.nameOf(options.proxies()),
                options.engine() == null ? "" : Fingerprints.nameOf(options.engine()),
                // The exchange fills one jar only, and a redirect may read from it what the first URL did not.
                options.cookies() == null ? "" : Fingerprints.nameOf(options.cookies())));
    }

    boolean isWrite(Request request) {
        return !Methods.isSafe(request.method()) && !methods.contains(request.method());
    }

    /** What a write to this URL changes, whatever the query. */
    static String resourceOf(Request request) {
        return request.url().origin() + request.url().path();
    }

    /** The public class makes its stage through this, since Javadoc cannot find a Kotlin class that it imports. */
    public Hook.Action newStage() {
        return new DedupeStage(this);
    }
}
