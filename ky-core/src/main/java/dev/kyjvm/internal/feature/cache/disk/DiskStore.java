package dev.kyjvm.internal.feature.cache.disk;

import dev.kyjvm.internal.files.FileThreads;
import dev.kyjvm.plugin.cache.CacheStore;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link CacheFolder}'s operations on threads of its own, those of one resource in order. It keeps entries past
 * their retention while there is room, since an app that is offline may ask for them.
 */
public final class DiskStore implements CacheStore {
    private final CacheFolder folder;
    private final FileThreads threads = new FileThreads("ky-cache");

    public DiskStore(Path folder, long maxBytes) {
        this.folder = new CacheFolder(folder, maxBytes);
    }

    @Override
    public CompletionStage<Optional<byte[]>> get(String resource, String variant) {
        return run(resource, () -> Optional.ofNullable(folder.read(Layout.keyOf(resource, variant))));
    }

    @Override
    public CompletionStage<?> put(String resource, String variant, byte[] entry, Duration retention) {
        String key = Layout.keyOf(resource, variant);
        return change(resource, key, () -> folder.write(key, folder.reserve(key), entry));
    }

    @Override
    public CompletionStage<?> invalidate(String resource) {
        String prefix = Layout.prefixOf(resource);
        return change(resource, prefix, () -> folder.remove(prefix));
    }

    @Override
    public CompletionStage<Reservation> reserve(String resource, String variant) {
        String key = Layout.keyOf(resource, variant);
        return run(resource, () -> reservation(resource, key, folder.reserve(key)));
    }

    private Reservation reservation(String resource, String key, @Nullable PendingFile file) {
        return new Reservation() {
            @Override
            public CompletionStage<?> put(byte[] entry, Duration retention) {
                return change(resource, key, () -> folder.write(key, file, entry));
            }

            @Override
            public void release() {
                if (file != null) {
                    var unused = run(resource, returningTrue(file::release));
                }
            }
        };
    }

    /** A change may fail before it has begun, as when too many are waiting. What it outdates must go all the same. */
    private CompletionStage<?> change(String resource, String outdated, FileWork work) {
        return run(resource, returningTrue(work)).whenComplete((done, failure) -> {
            if (failure != null) {
                folder.removeLater(outdated);
            }
        });
    }

    private <T> CompletionStage<T> run(String resource, Callable<T> work) {
        return threads.submit(resource, work).whenComplete((result, failure) -> {
            if (failure != null) {
                folder.warn(failure);
            }
        });
    }

    private static Callable<Boolean> returningTrue(FileWork work) {
        return () -> {
            work.run();
            return true;
        };
    }

    private interface FileWork {
        void run() throws IOException;
    }
}
