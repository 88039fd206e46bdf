package dev.kyjvm.internal.options;

import dev.kyjvm.CacheMode;
import dev.kyjvm.CallListener;
import dev.kyjvm.CancelSignal;
import dev.kyjvm.Checksum;
import dev.kyjvm.ContextCarrier;
import dev.kyjvm.CookieJar;
import dev.kyjvm.HookKind;
import dev.kyjvm.KyException;
import dev.kyjvm.ListFormat;
import dev.kyjvm.Progress;
import dev.kyjvm.ProgressListener;
import dev.kyjvm.Redirect;
import dev.kyjvm.RetryPolicy;
import dev.kyjvm.TypeCheck;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.Proxies;
import dev.kyjvm.engine.Scheduler;
import dev.kyjvm.engine.Tls;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.call.CallTagger;
import dev.kyjvm.internal.feature.auth.Tokens;
import dev.kyjvm.internal.feature.breaker.Breakers;
import dev.kyjvm.internal.feature.cache.CacheRules;
import dev.kyjvm.internal.feature.dedupe.DedupeRules;
import dev.kyjvm.internal.feature.ratelimit.RateRules;
import dev.kyjvm.internal.feature.retry.RetryAccounts;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.Validator;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The merged value of every option. Fields hold immutable values, so a shallow copy is a snapshot. */
public final class Settings implements Cloneable {
    public static final IntPredicate EVERY_STATUS = status -> true;
    public static final IntPredicate NO_STATUS = status -> false;

    private static final long DEFAULT_BODY_LIMIT = 100L * 1024 * 1024;
    private static final long LARGEST_ARRAY = Integer.MAX_VALUE - 8;

    public @Nullable Url baseUrl;
    public @Nullable String prefix;
    public Headers headers = Headers.empty();
    /** The names that the top layer set or removed, in lower case. */
    public List<String> ownHeaders = Collections.emptyList();

    public List<SearchEdit> search = Collections.emptyList();
    public ListFormat listFormat = ListFormat.REPEAT;
    public @Nullable Function<List<Map.Entry<String, Object>>, String> searchSerializer;
    public Map<String, String> pathParams = Collections.emptyMap();
    /** The same, as a validator sees them. */
    public Map<String, Object> pathValues = Collections.emptyMap();

    public TypeCheck typeCheck = TypeCheck.ENFORCE;
    public boolean strict;
    public @Nullable Validator responseValidator;
    public @Nullable Validator bodyValidator;
    public @Nullable Validator pathParamsValidator;
    public @Nullable Validator searchParamsValidator;
    public boolean validatesRequests = true;
    public boolean validatesResponses = true;
    public @Nullable Body body;
    public @Nullable JsonCodec codec;
    public @Nullable Duration timeout = Duration.ofSeconds(10);
    public @Nullable Duration totalTimeout;
    public RetryPolicy retry = RetryPolicy.defaults();
    public IntPredicate throwHttpErrors = EVERY_STATUS;
    public Redirect redirect = Redirect.FOLLOW;
    public @Nullable Long maxResponseSize;
    public boolean decompress = true;
    public @Nullable Engine engine;
    public Tls tls = Tls.system();
    public Proxies proxies = Proxies.system();
    public @Nullable CookieJar cookies;
    public Clock clock = Clock.systemUTC();
    public @Nullable Scheduler scheduler;
    public @Nullable CancelSignal cancelSignal;
    public List<ContextCarrier> carriers = Collections.emptyList();
    public Map<String, Object> context = Collections.emptyMap();
    public @Nullable Function<KyException, ? extends RuntimeException> errorMapper;
    public @Nullable ProgressListener uploadListener;
    public @Nullable ProgressListener downloadListener;
    /** Listeners of both directions that the library adds beside the user's. */
    public List<ProgressListener> watchers = Collections.emptyList();

    public @Nullable Checksum checksum;
    public boolean resumeDownloads;
    public @Nullable String endMarker;
    public Set<String> eventTypes = Collections.emptySet();
    public @Nullable BiConsumer<String, KyException> skipUndecodable;
    public @Nullable Duration idleTimeout;
    public @Nullable Boolean reconnect;
    public int maxReconnects = 10;
    public @Nullable String pathTemplate;
    public List<CallListener> listeners = Collections.emptyList();
    public Map<CallTagger.Kind, CallTagger> stamps = Collections.emptyMap();
    public List<Tokens> auths = Collections.emptyList();
    public @Nullable CacheRules cache;
    public CacheMode cacheMode = CacheMode.DEFAULT;
    public @Nullable DedupeRules dedupe;
    public @Nullable Breakers breakers;
    public @Nullable RateRules rateLimit;
    public @Nullable RetryAccounts budgets;
    public @Nullable String idempotencyHeader;
    public @Nullable Duration hedgeDelay;
    public int hedges;
    /** In the order of adding. */
    private List<Hook> hooks = Collections.emptyList();

    private Map<HookKind, List<Hook>> hooksByKind = Collections.emptyMap();

    public static <T> List<T> plus(List<T> list, T item) {
        List<T> copy = new ArrayList<>(list);
        copy.add(item);
        return copy;
    }

    /** A copy with the key set, or removed for null. */
    public static <T> Map<String, T> with(Map<String, T> map, String key, @Nullable T value) {
        Map<String, T> copy = new LinkedHashMap<>(map);
        if (value == null) {
            copy.remove(key);
        } else {
            copy.put(key, value);
        }
        return Collections.unmodifiableMap(copy);
    }

    public void setHeaders(String changedName, Headers changed) {
        headers = changed;
        ownHeaders = plus(ownHeaders, changedName.toLowerCase(Locale.ROOT));
    }

    /** Each name, in lower case, gets these lines in place of its own. */
    public void replaceHeaders(Map<String, Headers> byName) {
        List<Map.Entry<String, String>> lines = new ArrayList<>();
        byName.forEach((name, given) -> {
            if (given.contains(name)) {
                given.forEach(lines::add);
            } else {
                headers = headers.without(name);
            }
        });
        headers = headers.withAll(Headers.received(lines));
        ownHeaders = new ArrayList<>(ownHeaders);
        ownHeaders.addAll(byName.keySet());
    }

    public long bodyLimit() {
        return maxResponseSize == null ? DEFAULT_BODY_LIMIT : Math.min(maxResponseSize, LARGEST_ARRAY);
    }

    public boolean throwsOn(int status) {
        return status >= 300 && throwHttpErrors.test(status);
    }

    /** In the order in which they run. */
    public List<Hook> hooks(HookKind kind) {
        return hooksByKind.getOrDefault(kind, Collections.emptyList());
    }

    public void setStamp(CallTagger.Kind kind, CallTagger stamp) {
        stamps = new TreeMap<>(stamps);
        stamps.put(kind, stamp);
    }

    public boolean hasAttemptPlugins() {
        return !auths.isEmpty()
                || cache != null
                || dedupe != null
                || breakers != null
                || rateLimit != null
                || hedgeDelay != null;
    }

    /** Whether parts of a call may run side by side, so that none may block the caller's thread. */
    public boolean runsSideBySide() {
        return hedgeDelay != null
                || scheduler != null
                || !hooks(HookKind.INTERCEPT_CALL).isEmpty()
                || !hooks(HookKind.INTERCEPT_HOP).isEmpty();
    }

    public boolean watchesProgress() {
        return uploadListener != null || downloadListener != null || !watchers.isEmpty();
    }

    public List<ProgressListener> progressListeners(Progress.Direction direction) {
        ProgressListener own = direction == Progress.Direction.UPLOAD ? uploadListener : downloadListener;
        return own == null ? watchers : plus(watchers, own);
    }

    public void removeHooks(Predicate<Hook> unwanted) {
        List<Hook> kept = new ArrayList<>(hooks);
        kept.removeIf(unwanted);
        setHooks(kept);
    }

    /** A hook of the same kind and name is replaced where it stands. */
    void addHook(Hook added) {
        List<Hook> changed = new ArrayList<>(hooks);
        changed.replaceAll(
                hook -> hook.kind == added.kind && hook.name != null && hook.name.equals(added.name) ? added : hook);
        if (!changed.contains(added) || added.name == null) {
            changed.add(added);
        }
        setHooks(changed);
    }

    private void setHooks(List<Hook> changed) {
        hooks = changed;
        hooksByKind = changed.stream()
                .sorted(Comparator.comparingInt(hook -> hook.priority))
                .collect(Collectors.groupingBy(hook -> hook.kind));
    }

    public Settings copy() {
        try {
            return (Settings) clone();
        } catch (CloneNotSupportedException impossible) {
            throw new AssertionError(impossible);
        }
    }
}
