package dev.kyjvm.internal.feature.cache.disk;

import dev.kyjvm.internal.files.PrivateFiles;
import dev.kyjvm.internal.threads.Workers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The store's operations, as blocking file work. Thread-safe. */
final class CacheFolder {
    private static final long MINUTE = TimeUnit.MINUTES.toNanos(1);

    private final Layout layout;
    private final long maxBytes;
    private final Invalidations invalidations;
    private volatile boolean isRestricted;
    private long lastFailureAt = System.nanoTime() - MINUTE;

    /** Guards the fields below it. It is fair, so that a long eviction lets each write in between its steps. */
    private final Lock upkeep = new ReentrantLock(true);

    private final Eviction eviction;
    private boolean isEvictingInBackground;
    private long lastSweepAt = System.nanoTime() - MINUTE;

    CacheFolder(Path folder, long maxBytes) {
        this.layout = new Layout(folder);
        this.maxBytes = maxBytes;
        this.invalidations = new Invalidations(layout);
        this.eviction = new Eviction(layout, maxBytes);
    }

    byte @Nullable [] read(String key) throws IOException {
        prepare();
        Path file = layout.entry(key);
        // Where this process could not remove an entry, another may have failed to.
        if (invalidations.mayBeOutdated(key) || !Files.isWritable(layout.shard(Layout.shardOf(key)))) {
            return null;
        }
        byte[] entry = EntryFile.read(file, key, maxBytes);
        try {
            if (entry != null) {
                EntryFile.markUsed(file);
            }
            return entry;
        } catch (NoSuchFileException removedMeanwhile) {
            return null;
        }
    }

    /** Null if the disk refuses. The reply cannot be stored then, but it still outdates the entry. */
    @Nullable
    PendingFile reserve(String key) {
        try {
            prepare();
            return PendingFile.create(layout, key);
        } catch (IOException failure) {
            warn(failure);
            return null;
        }
    }

    /** A reply that cannot be stored takes the older entry with it. */
    void write(String key, @Nullable PendingFile reservation, byte[] entry) throws IOException {
        if (reservation == null) {
            remove(key);
            return;
        }
        try {
            if (entry.length == 0 || entry.length > maxBytes - EntryFile.HEAD_LENGTH) {
                reservation.publishNothing();
            } else {
                reservation.publish(entry);
            }
            keepWithinSize(Layout.shardOf(key));
        } catch (IOException failure) {
            remove(key);
            throw failure;
        }
    }

    /** Removes the reservations and entries whose keys begin so. */
    void remove(String prefix) throws IOException {
        if (!invalidations.remove(prefix)) {
            return;
        }
        upkeep.lock();
        try {
            eviction.recount(Layout.shardOf(prefix));
        } catch (IOException failure) {
            // The entries are gone, and a size that is too high does no harm.
            warn(failure);
        } finally {
            upkeep.unlock();
        }
    }

    /** Does no file work: the entries are out of use at once, and the next operation removes them. */
    void removeLater(String prefix) {
        invalidations.owe(prefix);
    }

    /** Other operations may succeed meanwhile, so only a minute without a failure shows that the trouble is over. */
    synchronized void warn(Throwable failure) {
        long now = System.nanoTime();
        if (now - lastFailureAt >= MINUTE) {
            LoggerFactory.getLogger("dev.kyjvm")
                    .warn(
                            "The cache in {} cannot use the disk, so calls may miss: {}",
                            layout.root,
                            failure.toString());
        }
        lastFailureAt = now;
    }

    private void prepare() throws IOException {
        if (!isRestricted) {
            PrivateFiles.restrict(layout.root);
            isRestricted = true;
        }
        invalidations.catchUp();
    }

    private void keepWithinSize(int changedShard) throws IOException {
        upkeep.lock();
        try {
            if (System.nanoTime() - lastSweepAt >= MINUTE) {
                lastSweepAt = System.nanoTime();
                PendingFile.removeAbandoned(layout);
            }
            eviction.recount(changedShard);
            if (!isEvictingInBackground && !eviction.step()) {
                isEvictingInBackground = true;
                Workers.POOL.execute(this::evictInBackground);
            }
        } finally {
            upkeep.unlock();
        }
    }

    private void evictInBackground() {
        boolean isDone = false;
        while (!isDone) {
            upkeep.lock();
            try {
                isDone = eviction.step();
            } catch (IOException | RuntimeException failure) {
                isDone = true;
                warn(failure);
            } finally {
                isEvictingInBackground = !isDone;
                upkeep.unlock();
            }
        }
    }
}
