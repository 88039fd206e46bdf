package dev.kyjvm.internal.feature.cookie;

import dev.kyjvm.internal.collections.Copies;
import dev.kyjvm.internal.files.FileThreads;
import dev.kyjvm.internal.threads.Workers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Fills a jar from its file, and writes its changes there, all in the background. Thread-safe. */
final class FileBacking {
    /** Shared, so that a new jar reads a file only after the writes that an earlier jar has begun. */
    private static final FileThreads THREADS = new FileThreads("ky-cookies");

    private static final int SECONDS_AT_EXIT = 10;

    private final CookieFile file;
    private final CookieStore store;
    private final Clock clock;
    private final boolean keepsSessionCookies;

    private volatile boolean isLoaded;
    private @Nullable CompletableFuture<Boolean> loading;
    /** A write that has not begun, and so will take in any further change. */
    private @Nullable CompletableFuture<Boolean> nextWrite;

    // Only the tasks use these, which run one after another.
    private @Nullable List<Cookie> written;
    private long writtenRevision;
    private boolean isFailing;

    FileBacking(Path path, CookieStore store, Clock clock, boolean keepsSessionCookies) {
        this.file = new CookieFile(path);
        this.store = store;
        this.clock = clock;
        this.keepsSessionCookies = keepsSessionCookies;
    }

    boolean isLoaded() {
        return isLoaded;
    }

    /** After a failure it tries again, since the file may have been mended or removed. */
    synchronized CompletableFuture<?> load() {
        if (loading == null || loading.isCompletedExceptionally()) {
            loading = THREADS.submit(file.path, this::read);
        }
        return loading;
    }

    /** Completes once the file has all that the jar has now. */
    CompletableFuture<?> save() {
        CompletableFuture<Boolean> write;
        synchronized (this) {
            if (nextWrite != null && !nextWrite.isDone()) {
                return nextWrite;
            }
            write = THREADS.submit(file.path, this::write);
            nextWrite = write;
        }
        delayExitFor(write);
        return write;
    }

    private boolean read() {
        try {
            if (!isLoaded) {
                store.restore(file.read(), clock.instant());
                writtenRevision = store.revision();
                isLoaded = true;
            }
            return true;
        } catch (IOException failure) {
            String reason = failure.getClass() == IOException.class ? failure.getMessage() : failure.toString();
            throw new UncheckedIOException(
                    "The cookie file " + file.path + " cannot be read: " + reason
                            + ". Give CookieJar.inFile another path, or remove the file to start without cookies",
                    failure);
        }
    }

    private boolean write() {
        synchronized (this) {
            nextWrite = null;
        }
        // A file that could not be read is never overwritten.
        var unused = read();
        long revision = store.revision();
        if (revision == writtenRevision) {
            return true;
        }
        List<Cookie> kept =
                Copies.without(store.all(clock.instant()), cookie -> cookie.expiry == null && !keepsSessionCookies);
        if (!kept.equals(written)) {
            replaceContent(kept);
        }
        writtenRevision = revision;
        return true;
    }

    private void replaceContent(List<Cookie> cookies) {
        try {
            written = null;
            writeOrDelete(cookies);
            written = cookies;
            isFailing = false;
        } catch (IOException failure) {
            String message = "The cookie file " + file.path + " cannot be written: " + failure;
            if (!isFailing) {
                LoggerFactory.getLogger("dev.kyjvm").warn("{}. The jar keeps its cookies in memory", message);
            }
            isFailing = true;
            throw new UncheckedIOException(message, failure);
        }
    }

    /** A logout must hold on a full disk too. */
    private void writeOrDelete(List<Cookie> cookies) throws IOException {
        try {
            file.write(cookies);
        } catch (IOException failure) {
            if (!cookies.isEmpty()) {
                throw failure;
            }
            file.delete();
        }
    }

    /** The hook is there only while the write is, so that it keeps no jar or class loader alive. */
    private static void delayExitFor(CompletableFuture<?> write) {
        Thread hook = Workers.daemons("ky-cookies-exit").newThread(() -> await(write));
        try {
            Runtime.getRuntime().addShutdownHook(hook);
        } catch (IllegalStateException exiting) {
            await(write);
            return;
        }
        var unused = write.whenComplete((done, failure) -> {
            try {
                Runtime.getRuntime().removeShutdownHook(hook);
            } catch (IllegalStateException exiting) {
                // The hook has started, and ends now.
            }
        });
    }

    private static void await(CompletableFuture<?> write) {
        try {
            write.get(SECONDS_AT_EXIT, TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException failure) {
            LoggerFactory.getLogger("dev.kyjvm").warn("The last change of a cookie jar was not saved", failure);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
