package dev.kyjvm.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.kyjvm.CallEvent;
import dev.kyjvm.CallListener;
import dev.kyjvm.Options;
import dev.kyjvm.http.Body;
import dev.kyjvm.plugin.auth.Auth;
import java.io.ByteArrayInputStream;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Puts code into every place that takes some, and notes what each place sees. */
final class Witness {
    static final Set<String> PLACES_OF_A_CALL = Set.of(
            "init",
            "beforeRequest",
            "interceptCall",
            "async interceptCall",
            "token",
            "interceptHop",
            "body",
            "upload",
            "afterResponse",
            "beforeRetry",
            "download",
            "onStart",
            "onAttempt",
            "onRetry",
            "onSuccess",
            "onFinally");

    private final Supplier<?> look;
    private final Map<String, Set<Object>> seen = new ConcurrentHashMap<>();

    Witness(Supplier<?> look) {
        this.look = look;
    }

    <T> T at(String place, T result) {
        seen.computeIfAbsent(place, key -> ConcurrentHashMap.newKeySet()).add(String.valueOf(look.get()));
        return result;
    }

    void everywhere(Options.Builder options) {
        options.init((builder, call) -> at("init", null))
                .beforeRequest((request, call) -> at("beforeRequest", request))
                .interceptCall((request, chain) -> at("interceptCall", chain.proceed(at("interceptCall", request))))
                .interceptCallAsync((request, chain) -> chain.proceedAsync(at("async interceptCall", request)))
                .use(Auth.bearer(() -> at("token", "secret")))
                .interceptHop((request, chain) -> chain.proceed(at("interceptHop", request)))
                .body(Body.ofStreams(() -> at("body", new ByteArrayInputStream(new byte[200_000])), 200_000))
                .onUploadProgress((progress, chunk) -> at("upload", null))
                .onDownloadProgress((progress, chunk) -> at("download", null))
                .afterResponse((response, call) -> at("afterResponse", response))
                .beforeRetry((request, call) -> at("beforeRetry", request))
                .onFinally((failure, call) -> at("onFinally", null))
                .listener(new CallListener() {
                    @Override
                    public void onStart(CallEvent event) {
                        at("onStart", null);
                    }

                    @Override
                    public void onAttempt(CallEvent.Attempt event) {
                        at("onAttempt", null);
                    }

                    @Override
                    public void onRetry(CallEvent.Retry event) {
                        at("onRetry", null);
                    }

                    @Override
                    public void onSuccess(CallEvent.Success event) {
                        at("onSuccess", null);
                    }
                });
    }

    /** Each of these places, and any other that was reached, saw this and nothing else. */
    void assertSaw(Object expected, Set<String> places) {
        Map<String, Set<Object>> right = new ConcurrentHashMap<>();
        Stream.concat(places.stream(), seen.keySet().stream())
                .forEach(place -> right.put(place, Set.of(String.valueOf(expected))));
        assertEquals(right, seen);
    }
}
