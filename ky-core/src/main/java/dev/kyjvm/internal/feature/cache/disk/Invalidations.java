package dev.kyjvm.internal.feature.cache.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.kyjvm.internal.files.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Removes outdated entries. Those that the disk would not give up are remembered, and never served. Thread-safe. */
final class Invalidations {
    private static final int MOST_OWED = 10_000;

    private final Layout layout;
    /** By the prefix of their keys. The value tells one failure from the next. */
    private final Map<String, Object> owed = new ConcurrentHashMap<>();

    private volatile boolean hasLostTrack;

    Invalidations(Layout layout) {
        this.layout = layout;
    }

    /** Removes the reservations and entries whose keys begin so. False if there was no entry. */
    boolean remove(String prefix) throws IOException {
        try {
            return removeFiles(prefix);
        } catch (IOException failure) {
            owe(prefix);
            throw failure;
        }
    }

    void owe(String prefix) {
        if (owed.size() < MOST_OWED) {
            owed.put(prefix, new Object());
        } else {
            hasLostTrack = true;
        }
    }

    boolean mayBeOutdated(String key) {
        return hasLostTrack || owed.containsKey(key) || owed.containsKey(key.substring(0, Layout.KEY_LENGTH / 2));
    }

    /** Tries the failed removals again, up to the first that still fails. */
    void catchUp() {
        try {
            for (Map.Entry<String, Object> debt : new HashMap<>(owed).entrySet()) {
                var unused = removeFiles(debt.getKey());
                owed.remove(debt.getKey(), debt.getValue());
            }
        } catch (IOException stillFailing) {
            // The first failure was reported.
        }
    }

    /** Reservations go first: one that escapes by its renaming is then among the entries. */
    private boolean removeFiles(String prefix) throws IOException {
        IOException failure;
        try {
            failure = removeAll(layout.reservations(prefix));
        } catch (IOException unlisted) {
            failure = unlisted;
        }
        int shard = Layout.shardOf(prefix);
        List<Path> entries = layout.entries(shard, prefix);
        IOException ofEntries = removeAll(entries);
        if (!entries.isEmpty()) {
            PrivateFiles.sync(layout.shard(shard));
        }
        if (failure != null) {
            throw failure;
        }
        if (ofEntries != null) {
            throw ofEntries;
        }
        return !entries.isEmpty();
    }

    /** Goes on after a failure, and returns the last one. */
    private static @Nullable IOException removeAll(List<Path> files) {
        IOException last = null;
        for (Path file : files) {
            try {
                Files.deleteIfExists(file);
            } catch (IOException failure) {
                last = failure;
                empty(file, failure);
            }
        }
        return last;
    }

    /** A file in a write-protected folder can still be emptied, which other processes and a restart see too. */
    private static void empty(Path file, IOException removal) {
        try {
            Files.newOutputStream(file, WRITE, TRUNCATE_EXISTING, NOFOLLOW_LINKS)
                    .close();
        } catch (IOException failure) {
            removal.addSuppressed(failure);
        }
    }
}
