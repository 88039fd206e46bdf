package dev.kyjvm.internal.read.download;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.bytes.Digests;
import dev.kyjvm.internal.format.text.HeaderText;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The file beside a download's target that takes its bytes until they are whole. One that outlives a failure has a note
 * beside it, of five lines: the format, the SHA-256 of the URL, and the validator, total and place of its Resumption.
 */
final class PartFile implements AutoCloseable {
    private static final String FORMAT = "ky-download 1";
    /** Leaves room for the suffix in a name of 255 bytes. */
    private static final int LONGEST_STEM = 48;

    private static final int TAG_LENGTH = 16;
    /** Closing any channel on a file drops the whole process's lock on it, so a second one must not be opened. */
    private static final Set<Path> IN_USE = ConcurrentHashMap.newKeySet();

    private final Path target;
    private final Path path;
    private final @Nullable Path note;
    private final String urlDigest;
    private final FileChannel channel;
    private @Nullable Resumption resumption;
    private @Nullable Set<PosixFilePermission> permissions;
    private long size;
    private boolean published;

    private PartFile(Path target, Path path, boolean lasting, Url url) throws IOException {
        this.target = target;
        this.path = path;
        note = lasting ? path.resolveSibling(path.getFileName() + ".info") : null;
        urlDigest = Digests.sha256(url.withFragment(null).toString());
        channel = FileChannel.open(path, lasting ? CREATE : CREATE_NEW, READ, WRITE, NOFOLLOW_LINKS);
    }

    /** A lasting part has the same name in every run, and starts with what an earlier one left. */
    static PartFile beside(Path wanted, boolean lasting, Url url) throws IOException {
        Path target = resolved(wanted);
        String name = String.valueOf(target.getFileName());
        String stem = name.substring(
                0, name.offsetByCodePoints(0, Math.min(LONGEST_STEM, name.codePointCount(0, name.length()))));
        String tag =
                Digests.sha256(lasting ? name : UUID.randomUUID().toString()).substring(0, TAG_LENGTH);
        Path path = target.resolveSibling(stem + "." + tag + ".part");
        if (!IN_USE.add(path)) {
            throw inUse();
        }
        PartFile part = null;
        try {
            part = new PartFile(target, path, lasting, url);
            part.prepare();
            return part;
        } catch (IOException | RuntimeException failure) {
            IN_USE.remove(path);
            if (part != null) {
                part.channel.close();
            }
            throw failure;
        }
    }

    long size() {
        return size;
    }

    /** Null where the bytes so far cannot be continued. */
    @Nullable
    Resumption resumption() {
        return size == 0 ? null : resumption;
    }

    /** Drops the bytes so far. Those to come belong to this version. */
    void restart(@Nullable Resumption version) throws IOException {
        resumption = version;
        channel.truncate(0);
        size = 0;
        if (note == null) {
            return;
        }
        Files.deleteIfExists(note);
        if (version != null) {
            // The old bytes must be gone for good before a note vouches for new ones.
            channel.force(true);
            Files.write(
                    note,
                    Arrays.asList(FORMAT, urlDigest, version.validator, Long.toString(version.total), version.place),
                    StandardCharsets.ISO_8859_1,
                    CREATE_NEW);
        }
    }

    void append(ByteBuffer chunk) throws IOException {
        while (chunk.hasRemaining()) {
            size += channel.write(chunk, size);
        }
    }

    /** Feeds the digest with all bytes so far. */
    void feed(MessageDigest digest) throws IOException {
        byte[] buffer = new byte[64 * 1024];
        for (long position = 0; position < size; ) {
            int count = channel.read(ByteBuffer.wrap(buffer), position);
            if (count < 0) {
                throw new EOFException("the part file was cut by someone else");
            }
            digest.update(buffer, 0, count);
            position += count;
        }
    }

    void flush() throws IOException {
        channel.force(true);
    }

    void publish() throws IOException {
        if (permissions != null) {
            Files.setPosixFilePermissions(path, permissions);
        }
        Files.move(path, target, ATOMIC_MOVE);
        published = true;
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            boolean worthKeeping = note != null && !published && resumption() != null;
            if (!worthKeeping && !published) {
                Files.deleteIfExists(path);
            }
            if (!worthKeeping && note != null) {
                Files.deleteIfExists(note);
            }
        } finally {
            IN_USE.remove(path);
        }
    }

    private static Path resolved(Path wanted) throws IOException {
        if (Files.exists(wanted)) {
            if (!Files.isRegularFile(wanted)) {
                throw new IllegalArgumentException("A download's target must be a regular file, unlike " + wanted);
            }
            // A link stays a link.
            return wanted.toRealPath();
        }
        Path folder = wanted.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder)) {
            throw new IllegalArgumentException("The folder of a download's target does not exist: " + folder);
        }
        return folder.toRealPath().resolve(wanted.getFileName());
    }

    private static IOException inUse() {
        return new IOException("another download is writing to it");
    }

    private void prepare() throws IOException {
        if (note != null && channel.tryLock() == null) {
            throw inUse();
        }
        // What replaces a private file must be private from its first byte.
        PosixFileAttributeView old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
        if (old != null && Files.exists(target)) {
            permissions = old.readAttributes().permissions();
            Set<PosixFilePermission> writable = new HashSet<>(permissions);
            writable.addAll(Arrays.asList(PosixFilePermission.OWNER_READ, PosixFilePermission.OWNER_WRITE));
            Files.setPosixFilePermissions(path, writable);
        }
        if (note == null || !Files.exists(note)) {
            return;
        }
        List<String> lines = Files.readAllLines(note, StandardCharsets.ISO_8859_1);
        if (lines.size() == 5
                && lines.get(0).equals(FORMAT)
                && lines.get(1).equals(urlDigest)
                && HeaderText.canBeSent(lines.get(2))
                && lines.get(3).matches("-1|\\d{1,18}")) {
            resumption = new Resumption(lines.get(4), lines.get(2), Long.parseLong(lines.get(3)));
            size = channel.size();
        }
    }
}
