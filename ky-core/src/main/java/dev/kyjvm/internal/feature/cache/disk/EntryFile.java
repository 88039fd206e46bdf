package dev.kyjvm.internal.feature.cache.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.kyjvm.internal.files.PrivateFiles;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The file of one entry. Format 1 is: the bytes {@code kyd} and 1; the key in ASCII (64 bytes); the entry's length (4)
 * and its CRC-32 (4); the entry. The file's time of modification is that of its last use.
 */
final class EntryFile {
    private static final int FORMAT = ('k' << 24) | ('y' << 16) | ('d' << 8) | 1;
    private static final int LENGTH_AT = Integer.BYTES + Layout.KEY_LENGTH;
    static final int HEAD_LENGTH = LENGTH_AT + 2 * Integer.BYTES;
    /** For each thread, the JDK keeps a native buffer as large as its largest read or write. */
    private static final int CHUNK = 64 * 1024;

    private EntryFile() {}

    /** Null for a file that is missing, too large, damaged, of another key or of another format. */
    static byte @Nullable [] read(Path file, String key, long maxBytes) throws IOException {
        if (PrivateFiles.attributesOf(file) == null) {
            return null;
        }
        try (FileChannel channel = FileChannel.open(file, READ, NOFOLLOW_LINKS)) {
            DataInputStream in = new DataInputStream(Channels.newInputStream(channel));
            byte[] head = new byte[HEAD_LENGTH];
            in.readFully(head);
            int length = ByteBuffer.wrap(head).getInt(LENGTH_AT);
            if (length <= 0 || length > maxBytes || length != channel.size() - HEAD_LENGTH) {
                return null;
            }
            byte[] entry = new byte[length];
            for (long at = 0; at < length; at += CHUNK) {
                in.readFully(entry, (int) at, (int) Math.min(CHUNK, length - at));
            }
            return Arrays.equals(head, head(key, entry)) ? entry : null;
        } catch (NoSuchFileException | EOFException goneOrCut) {
            return null;
        }
    }

    /** Fills a file that exists. It is not synced: the checksum shows what a power cut has left incomplete. */
    static void write(Path file, String key, byte[] entry) throws IOException {
        try (OutputStream out = Files.newOutputStream(file, WRITE, NOFOLLOW_LINKS)) {
            out.write(head(key, entry));
            for (long at = 0; at < entry.length; at += CHUNK) {
                out.write(entry, (int) at, (int) Math.min(CHUNK, entry.length - at));
            }
        }
        markUsed(file);
    }

    static void markUsed(Path file) throws IOException {
        Files.setLastModifiedTime(file, FileTime.from(Instant.now()));
    }

    private static byte[] head(String key, byte[] entry) {
        CRC32 checksum = new CRC32();
        checksum.update(entry, 0, entry.length);
        return ByteBuffer.allocate(HEAD_LENGTH)
                .putInt(FORMAT)
                .put(key.getBytes(StandardCharsets.US_ASCII))
                .putInt(entry.length)
                .putInt((int) checksum.getValue())
                .array();
    }
}
