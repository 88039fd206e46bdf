package dev.kyjvm.internal.tls;

import dev.kyjvm.internal.format.bytes.Digests;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** What some files held when they were read. A change shows in the digest, also where size and time are the same. */
public final class FileContents {
    final List<byte[]> bytes;
    final String digest;
    private final long modifiedAt;

    private FileContents(List<byte[]> bytes, long modifiedAt) {
        this.bytes = bytes;
        this.modifiedAt = modifiedAt;
        StringBuilder digests = new StringBuilder();
        bytes.forEach(file -> digests.append(Digests.sha256(file)));
        digest = digests.toString();
    }

    public static byte[] read(Path file) {
        try {
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    static FileContents of(List<Path> files) {
        List<byte[]> bytes = new ArrayList<>();
        long latest = Long.MIN_VALUE;
        for (Path file : files) {
            // A write may start during the read, and one that ends during it may put an old time on the file.
            latest = Math.max(latest, timeOf(file));
            bytes.add(read(file));
            latest = Math.max(latest, timeOf(file));
        }
        return new FileContents(bytes, latest);
    }

    /** By the system's clock, which is the one that stamps files. */
    boolean areOlderThan(Duration age) {
        return modifiedAt <= System.currentTimeMillis() - age.toMillis();
    }

    private static long timeOf(Path file) {
        try {
            return Files.getLastModifiedTime(file).toMillis();
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    private static IllegalArgumentException unreadable(IOException cause) {
        return new IllegalArgumentException("Cannot read the PEM file: " + cause, cause);
    }
}
