package dev.kyjvm;

import dev.kyjvm.http.Url;
import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.feature.cookie.Cookie;
import dev.kyjvm.internal.feature.cookie.JarState;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Keeps cookies in memory or in a file, by the rules of RFC 6265bis. A client without a jar keeps no cookies. A jar is
 * thread-safe, and clients can share one.
 *
 * <pre>{@code
 * Ky browser = Ky.create(o -> o.cookies(CookieJar.create()));
 * }</pre>
 *
 * <p>Secure cookies work over HTTPS, and on localhost and loopback addresses. A jar holds 180 cookies for a domain and
 * 3,000 in all. Past either limit, it drops the least recently used cookie.
 */
public final class CookieJar {
    static {
        Backdoor.install(CookieJar.class, jar -> jar.state);
    }

    private final JarState state;

    private CookieJar(JarState state) {
        this.state = state;
    }

    /** Creates an empty jar whose cookies expire by the system's clock. */
    public static CookieJar create() {
        return create(Clock.systemUTC());
    }

    /**
     * Creates an empty jar whose cookies expire by this clock. A jar does not read the client's {@code clock} option.
     */
    public static CookieJar create(Clock clock) {
        return new CookieJar(new JarState(clock, null, false));
    }

    /**
     * Creates a jar that starts with the cookies in this file, and writes each change there. Session cookies stay in
     * memory. The file and its folders are made for their owner alone. Give a file to one jar at a time.
     *
     * <p>The file is read and written in the background. Until it has been read, calls wait for it, and the methods
     * that read or change cookies block. If the file cannot be read, is not a jar's, or needs a newer release, they
     * throw an {@link java.io.UncheckedIOException}, and the file stays as it is. Of a damaged file, the jar keeps the
     * intact cookies, and logs a warning.
     *
     * <pre>{@code
     * Ky browser = Ky.create(o -> o.cookies(CookieJar.inFile(path)));
     * }</pre>
     */
    public static CookieJar inFile(Path file) {
        return inFile(file, settings -> {});
    }

    /** Like {@link #inFile(Path)}, with these settings. */
    public static CookieJar inFile(Path file, Consumer<FileSettings> settings) {
        Objects.requireNonNull(file, "file");
        FileSettings set = new FileSettings();
        settings.accept(set);
        return new CookieJar(new JarState(set.clock, file, set.keepSessionCookies));
    }

    /**
     * Stores a cookie as if a reply from this URL had brought this Set-Cookie value.
     *
     * @return false if the cookie is refused, for example because its domain is another site's
     */
    public boolean add(Url from, String setCookie) {
        return state.add(from, setCookie);
    }

    /**
     * Stores cookies that {@link #all} has listed, in this process or an earlier one. Each replaces the cookie with its
     * name, domain and path. Those that have expired are left out.
     */
    public void addAll(Collection<StoredCookie> cookies) {
        state.restore(cookies.stream().map(stored -> stored.cookie).collect(Collectors.toList()));
    }

    /**
     * The names and values that a request to this URL carries, those with longer paths first. A cookie that was set
     * without a name has an empty one.
     */
    public List<Map.Entry<String, String>> cookiesFor(Url url) {
        return state.cookiesFor(url);
    }

    /** Every cookie that has not expired, oldest first, session cookies included. The list is a snapshot. */
    public List<StoredCookie> all() {
        return published(state.all());
    }

    /** Removes every cookie, as at a logout. The reply to a request that is already on its way sets none either. */
    public void clear() {
        state.clear();
    }

    /**
     * Gives the listener {@link #all} cookies after each change, so that it can save them. An expiry is no change.
     *
     * <p>The listener runs on the thread that made the change, and may block. For a reply's cookies, that is a worker.
     * The call waits for it, until its {@code totalTimeout} or a cancellation, which do not stop the listener.
     * Listeners run one at a time, and the last list is the newest. A listener's exception is logged, and the change
     * stays.
     *
     * @return an action that unregisters the listener
     */
    public Runnable onChange(Consumer<List<StoredCookie>> listener) {
        Objects.requireNonNull(listener, "listener");
        return state.onChange(cookies -> listener.accept(published(cookies)));
    }

    /**
     * Completes once the jar has read its file, and has written every change so far. It fails with an {@link
     * java.io.UncheckedIOException} if it cannot. For a jar in memory, it is complete at once. A normal exit of the JVM
     * needs no flush.
     */
    public CompletableFuture<Void> flush() {
        return state.flush().thenRun(() -> {});
    }

    private static List<StoredCookie> published(List<Cookie> cookies) {
        return Collections.unmodifiableList(
                cookies.stream().map(StoredCookie::new).collect(Collectors.toList()));
    }

    /** Settings of a jar in a file. */
    public static final class FileSettings {
        private Clock clock = Clock.systemUTC();
        private boolean keepSessionCookies;

        private FileSettings() {}

        /** The clock by which cookies expire. The system's by default. */
        public FileSettings clock(Clock clock) {
            this.clock = Objects.requireNonNull(clock, "clock");
            return this;
        }

        /** Whether cookies without an expiry are written too, so that a session outlasts the process. Off by default. */
        public FileSettings keepSessionCookies(boolean keep) {
            this.keepSessionCookies = keep;
            return this;
        }
    }
}
