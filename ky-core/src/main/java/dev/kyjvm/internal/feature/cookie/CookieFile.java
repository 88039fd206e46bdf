package dev.kyjvm.internal.feature.cookie;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.kyjvm.internal.files.PrivateFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;

/** A jar's file. Format 1 is the line {@code ky-cookies 1}, a {@link CookieLine} for each cookie, and {@code end}. */
final class CookieFile {
    private static final String NAME = "ky-cookies ";
    private static final String HEAD = NAME + "1\n";
    private static final String END = "end";
    /** No jar, even with each of its characters escaped, comes near this. */
    private static final long LARGEST = 128L * 1024 * 1024;

    private static final long LONGEST_WRITE = TimeUnit.MINUTES.toMillis(1);

    final Path path;

    CookieFile(Path path) {
        this.path = path.toAbsolutePath();
    }

    /** Of a damaged file, the cookies that are intact. Fails for a file that a jar must not overwrite. */
    List<Cookie> read() throws IOException {
        Path file = target();
        removeAbandonedDrafts(file);
        BasicFileAttributes attributes;
        try {
            attributes = Files.readAttributes(file, BasicFileAttributes.class);
        } catch (NoSuchFileException missing) {
            return new ArrayList<>();
        }
        if (!attributes.isRegularFile() || attributes.size() > LARGEST) {
            throw notOurs();
        }
        if (attributes.size() == 0) {
            return new ArrayList<>();
        }
        try (BufferedReader lines = Files.newBufferedReader(file, ISO_8859_1)) {
            checkHead(lines);
            return cookiesIn(lines);
        }
    }

    /** Replaces the file in one step, once the new content is on the disk. */
    void write(List<Cookie> cookies) throws IOException {
        StringBuilder text = new StringBuilder(HEAD);
        cookies.forEach(cookie -> text.append(CookieLine.encode(cookie)).append('\n'));
        ByteBuffer bytes =
                ByteBuffer.wrap(text.append(END).append('\n').toString().getBytes(ISO_8859_1));

        Path file = target();
        Path draft = file.resolveSibling(PrivateFiles.nameOf(file) + "." + UUID.randomUUID() + ".draft");
        PrivateFiles.create(draft);
        try {
            try (FileChannel channel = FileChannel.open(draft, WRITE)) {
                while (bytes.hasRemaining()) {
                    channel.write(bytes);
                }
                channel.force(true);
            }
            Files.move(draft, file, ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
        PrivateFiles.sync(folderOf(file));
    }

    /** Removes the file, where even an empty one cannot be written. */
    void delete() throws IOException {
        Files.deleteIfExists(target());
    }

    /** A link stays a link. */
    private Path target() throws IOException {
        return Files.exists(path) ? path.toRealPath() : path;
    }

    /** A file that ends inside its head is a cut one. */
    private static void checkHead(BufferedReader lines) throws IOException {
        for (int at = 0; at < HEAD.length(); at++) {
            int c = lines.read();
            if (c >= 0 && c != HEAD.charAt(at)) {
                throw at >= NAME.length() && c >= '0' && c <= '9'
                        ? new IOException("it needs a newer release of ky")
                        : notOurs();
            }
        }
    }

    private List<Cookie> cookiesIn(BufferedReader lines) throws IOException {
        List<Cookie> cookies = new ArrayList<>();
        boolean hasEnded = false;
        boolean hasDamagedLine = false;
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            hasEnded = line.equals(END);
            try {
                if (!hasEnded) {
                    cookies.add(CookieLine.decode(line));
                }
            } catch (IllegalArgumentException damaged) {
                hasDamagedLine = true;
            }
        }
        if (hasDamagedLine || !hasEnded) {
            LoggerFactory.getLogger("dev.kyjvm")
                    .warn("The cookie file {} is damaged. The jar keeps the {} intact cookies", path, cookies.size());
        }
        return cookies;
    }

    /** A process that was killed as it wrote has left cookies there, which a logout would not reach. */
    private static void removeAbandonedDrafts(Path file) {
        Pattern drafts = Pattern.compile(Pattern.quote(PrivateFiles.nameOf(file)) + "\\.[0-9a-f-]{36}\\.draft");
        try {
            for (Path draft : PrivateFiles.list(
                    folderOf(file), name -> drafts.matcher(name).matches())) {
                if (System.currentTimeMillis()
                                - Files.getLastModifiedTime(draft).toMillis()
                        > LONGEST_WRITE) {
                    Files.deleteIfExists(draft);
                }
            }
        } catch (IOException failure) {
            LoggerFactory.getLogger("dev.kyjvm").debug("Old drafts of a cookie file stay", failure);
        }
    }

    private static Path folderOf(Path file) {
        Path folder = file.getParent();
        return folder == null ? file : folder;
    }

    private static IOException notOurs() {
        return new IOException("it is not a file that a CookieJar has written");
    }
}
