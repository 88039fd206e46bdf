package dev.kyjvm.internal.feature.cookie;

import dev.kyjvm.CookieJar;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.call.Listeners;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a {@link CookieJar} is made of: its cookies, and the file and listeners that follow them. Thread-safe. */
public final class JarState {
    private static final CompletableFuture<Boolean> DONE = CompletableFuture.completedFuture(true);

    private final Clock clock;
    private final CookieStore store = new CookieStore();
    private final @Nullable FileBacking file;
    private final List<Consumer<List<Cookie>>> listeners = new CopyOnWriteArrayList<>();
    private final Object telling = new Object();

    public JarState(Clock clock, @Nullable Path path, boolean keepsSessionCookies) {
        this.clock = clock;
        this.file = path == null ? null : new FileBacking(path, store, clock, keepsSessionCookies);
        var unused = load();
    }

    static JarState of(CookieJar jar) {
        return Backdoor.open(CookieJar.class, jar, JarState.class);
    }

    boolean isLoaded() {
        return file == null || file.isLoaded();
    }

    CompletableFuture<?> load() {
        return file == null ? DONE : file.load();
    }

    public CompletableFuture<?> flush() {
        return file == null ? DONE : file.save();
    }

    /** False if the cookie is refused. */
    public boolean add(Url from, String setCookie) {
        long before = loadedStore().revision();
        boolean isTaken = store.add(from, setCookie, clock.instant(), clears());
        passOnChangesSince(before);
        return isTaken;
    }

    long clears() {
        return store.clears();
    }

    /**
     * Stores the cookies of one reply as one change, unless the jar was cleared after {@code clearsBefore} was read.
     * True if the caller has yet to {@link #tellListeners}.
     */
    boolean receive(Url from, List<String> setCookies, long clearsBefore) {
        long before = loadedStore().revision();
        setCookies.forEach(setCookie -> store.add(from, setCookie, clock.instant(), clearsBefore));
        // A listener's own blocking call cannot wait for another thread, which would need the listener's lock.
        if (listeners.isEmpty() || Thread.holdsLock(telling)) {
            passOnChangesSince(before);
            return false;
        }
        return saveChangesSince(before);
    }

    public void restore(List<Cookie> saved) {
        long before = loadedStore().revision();
        store.restore(saved, clock.instant());
        passOnChangesSince(before);
    }

    public void clear() {
        long before = loadedStore().revision();
        store.clear();
        passOnChangesSince(before);
    }

    public List<Map.Entry<String, String>> cookiesFor(Url url) {
        return loadedStore().retrieve(url, clock.instant());
    }

    public List<Cookie> all() {
        return loadedStore().all(clock.instant());
    }

    public Runnable onChange(Consumer<List<Cookie>> listener) {
        listeners.add(listener);
        return () -> listeners.remove(listener);
    }

    private CookieStore loadedStore() {
        try {
            if (!isLoaded()) {
                load().join();
            }
            return store;
        } catch (CompletionException failure) {
            throw failure.getCause() instanceof UncheckedIOException unreadable ? unreadable : failure;
        }
    }

    private void passOnChangesSince(long revision) {
        if (saveChangesSince(revision)) {
            tellListeners();
        }
    }

    /** False if there are none. */
    private boolean saveChangesSince(long revision) {
        if (store.revision() == revision) {
            return false;
        }
        var unused = flush();
        return true;
    }

    void tellListeners() {
        // Each list is taken under the lock, so no listener gets an older one after a newer one.
        synchronized (telling) {
            Listeners.tell(listeners, listener -> listener.accept(all()));
        }
    }
}
