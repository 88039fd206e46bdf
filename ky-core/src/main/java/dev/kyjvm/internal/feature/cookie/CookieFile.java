package dev.kyjvm.internal.feature.cookie;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.kyjvm.internal.files.PrivateFiles;
import dev.kyjvm.internal.format.text.TextDecoding;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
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

    private static final int LONGEST_MARK = 3;

    final Path path;
    private boolean mayHaveDrafts = true;

    CookieFile(Path path) {
        this.path = path.toAbsolutePath();
    }

    /** Of a damaged file, the cookies that are intact. Fails for a file that a jar must not overwrite. */
    List<Cookie> read() throws IOException {
        Path file = target();
        removeDrafts(file, System.currentTimeMillis() - LONGEST_WRITE);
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
        try (InputStream bytes = Files.newInputStream(file)) {
            BufferedReader lines = textOf(bytes);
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
        // A file has one jar at a time, so no other write is under way.
        if (mayHaveDrafts) {
            mayHaveDrafts = !removeDrafts(file, Long.MAX_VALUE);
        }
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

    /** An editor may have added a byte order mark. */
    private static BufferedReader textOf(InputStream bytes) throws IOException {
        byte[] start = new byte[LONGEST_MARK];
        PushbackInputStream text = new PushbackInputStream(bytes, LONGEST_MARK);
        int length = Math.max(0, text.read(start));
        Charset marked = TextDecoding.byByteOrderMark(start);
        int markLength = marked == null ? 0 : TextDecoding.markLength(marked);
        text.unread(start, markLength, length - markLength);
        return new BufferedReader(new InputStreamReader(text, marked == null ? ISO_8859_1 : marked));
    }

    /** A file that ends inside its head is a cut one. Any white space can stand for the head's line ending. */
    private static void checkHead(BufferedReader lines) throws IOException {
        for (int at = 0; at < HEAD.length(); at++) {
            int c = lines.read();
            boolean isExpected = HEAD.charAt(at) == '\n' ? Character.isWhitespace(c) : c == HEAD.charAt(at);
            if (c >= 0 && !isExpected) {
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
            String content = line.trim();
            if (content.isEmpty()) {
                continue;
            }
            hasEnded = content.equals(END);
            try {
                if (!hasEnded) {
                    cookies.add(CookieLine.decode(content));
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

    /** A process that was killed as it wrote has left cookies there, out of a logout's reach. False if it fails. */
    private static boolean removeDrafts(Path file, long writtenBefore) {
        Pattern drafts = Pattern.compile(Pattern.quote(PrivateFiles.nameOf(file)) + "\\.[0-9a-f-]{36}\\.draft");
        try {
            for (Path draft : PrivateFiles.list(
                    folderOf(file), name -> drafts.matcher(name).matches())) {
                if (Files.getLastModifiedTime(draft).toMillis() < writtenBefore) {
                    Files.deleteIfExists(draft);
                }
            }
            return true;
        } catch (IOException failure) {
            LoggerFactory.getLogger("dev.kyjvm").debug("Old drafts of a cookie file stay", failure);
            return false;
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
