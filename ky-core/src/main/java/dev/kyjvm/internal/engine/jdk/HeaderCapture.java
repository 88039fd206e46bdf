package dev.kyjvm.internal.engine.jdk;

import java.net.CookieHandler;
import java.net.URI;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * The JDK's client refuses a 204 that announces content, and tells its caller nothing of it. Nor does it give the
 * headers that have accepted a WebSocket. It shows a cookie handler all the headers first, so this class poses as one to capture them.
 */
final class HeaderCapture extends CookieHandler {
    /** By identity, since each request has a URI of its own. */
    private final Map<URI, Consumer<Map<String, List<String>>>> watchers =
            Collections.synchronizedMap(new IdentityHashMap<>());

    private final Map<String, Consumer<Map<String, List<String>>>> handshakes = new ConcurrentHashMap<>();
    private final AtomicLong lastHandshake = new AtomicLong();

    /** Returns the URI to open. The client copies it, so it is told from others by a user info, which is never sent. */
    URI watchHandshake(URI httpUri, Consumer<Map<String, List<String>>> watcher) {
        String mark = Long.toString(lastHandshake.incrementAndGet());
        URI marked = URI.create(httpUri.toString().replaceFirst("^http(s?)://", "ws$1://" + mark + "@"));
        handshakes.put(mark, watcher);
        return marked;
    }

    void forgetHandshake(URI marked) {
        handshakes.remove(marked.getUserInfo());
    }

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
        Consumer<Map<String, List<String>>> watcher =
                request.getUserInfo() == null ? watchers.get(request) : handshakes.get(request.getUserInfo());
        if (watcher != null) {
            watcher.accept(headers);
        }
    }
}
