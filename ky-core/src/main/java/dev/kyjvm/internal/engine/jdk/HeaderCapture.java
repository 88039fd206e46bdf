package dev.kyjvm.internal.engine.jdk;

import java.net.CookieHandler;
import java.net.URI;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The JDK's client refuses a 204 that announces content, and tells its caller nothing of it. It shows a cookie handler
 * all the headers first, so this class poses as one to capture them.
 */
final class HeaderCapture extends CookieHandler {
    /** By identity, since each request has a URI of its own. */
    private final Map<URI, Consumer<Map<String, List<String>>>> watchers =
            Collections.synchronizedMap(new IdentityHashMap<>());

    void watch(URI request, Consumer<Map<String, List<String>>> watcher) {
        watchers.put(request, watcher);
    }

    void forget(URI request) {
        watchers.remove(request);
    }

    @Override
    public Map<String, List<String>> get(URI request, Map<String, List<String>> headers) {
        return Collections.emptyMap();
    }

    @Override
    public void put(URI request, Map<String, List<String>> headers) {
        Consumer<Map<String, List<String>>> watcher = watchers.get(request);
        if (watcher != null) {
            watcher.accept(headers);
        }
    }
}
