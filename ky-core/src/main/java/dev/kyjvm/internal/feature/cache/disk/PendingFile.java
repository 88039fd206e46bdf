package dev.kyjvm.internal.feature.cache.disk;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.kyjvm.internal.files.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.UUID;
import java.util.concurrent.TimeUnit;

/**
 * A reservation: an empty file that takes the reply, and is then renamed to the entry. Whoever removes it first, by an
 * invalidation or for a later reply, makes that renaming fail. That holds between processes, and needs no free space.
 */
final class PendingFile {
    private static final long LONGEST_REQUEST = TimeUnit.HOURS.toMillis(1);
    private static final long LONGEST_PAUSE_IN_A_WRITE = TimeUnit.MINUTES.toMillis(1);

    private final Layout layout;
    private final String key;
    private final Path file;

    private PendingFile(Layout layout, String key, Path file) {
        this.layout = layout;
        this.key = key;
        this.file = file;
    }

    /** Its order is after that of every reservation that the key has now, even if the clock was set back. */
    static PendingFile create(Layout layout, String key) throws IOException {
        long order = System.currentTimeMillis();
        for (Path other : layout.reservations(key)) {
            order = Math.max(order, orderOf(other) + 1);
        }
        Path file = layout.pending.resolve(key + "." + order + "." + UUID.randomUUID());
        PrivateFiles.create(file);
        return new PendingFile(layout, key, file);
    }

    /** Removes what processes that have died left behind. */
    static void removeAbandoned(Layout layout) throws IOException {
        for (Path file : layout.reservations("")) {
            BasicFileAttributes attributes = PrivateFiles.attributesOf(file);
            if (attributes != null) {
                long age = System.currentTimeMillis()
                        - attributes.lastModifiedTime().toMillis();
                if (age > (attributes.size() == 0 ? LONGEST_REQUEST : LONGEST_PAUSE_IN_A_WRITE)) {
                    Files.deleteIfExists(file);
                }
            }
        }
    }

    /** Makes this the key's entry, unless the reservation has been removed. */
    void publish(byte[] entry) throws IOException {
        try {
            EntryFile.write(file, key, entry);
            removeEarlier();
            Path target = layout.entry(key);
            PrivateFiles.createFolderOf(target);
            Files.move(file, target, ATOMIC_MOVE);
        } catch (NoSuchFileException overtaken) {
            release();
        }
    }

    /** Leaves the key without an entry, unless the reservation has been removed. */
    void publishNothing() throws IOException {
        if (Files.deleteIfExists(file)) {
            removeEarlier();
            Files.deleteIfExists(layout.entry(key));
        }
    }

    void release() throws IOException {
        Files.deleteIfExists(file);
    }

    private void removeEarlier() throws IOException {
        for (Path other : layout.reservations(key)) {
            if (orderOf(other) < orderOf(file)) {
                Files.deleteIfExists(other);
            }
        }
    }

    private static long orderOf(Path file) {
        String name = PrivateFiles.nameOf(file);
        return Long.parseLong(name.substring(name.indexOf('.') + 1, name.lastIndexOf('.')));
    }
}
