package dev.kyjvm.internal.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.READ;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Files for their owner alone, which another process may remove at any moment. */
public final class PrivateFiles {
    private static final String FILE = "rw-------";
    private static final String FOLDER = "rwx------";

    private PrivateFiles() {}

    /** Makes an empty file, and the folders that it lacks. */
    public static void create(Path file) throws IOException {
        createFolderOf(file);
        Files.createFile(file, permissions(file, FILE));
    }

    public static void createFolderOf(Path file) throws IOException {
        Path folder = file.getParent();
        if (folder != null && !Files.isDirectory(folder)) {
            Files.createDirectories(folder, permissions(folder, FOLDER));
        }
    }

    /** Shuts others out of a folder, if it exists. It fails for a folder that another user owns. */
    public static void restrict(Path folder) throws IOException {
        if (hasPermissions(folder) && Files.isDirectory(folder)) {
            Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString(FOLDER));
        }
    }

    /** Empty if there is no such folder. */
    public static List<Path> list(Path folder, Predicate<String> hasWantedName) throws IOException {
        List<Path> files = new ArrayList<>();
        try (DirectoryStream<Path> all = Files.newDirectoryStream(folder)) {
            for (Path file : all) {
                if (hasWantedName.test(nameOf(file))) {
                    files.add(file);
                }
            }
        } catch (NoSuchFileException missing) {
            return files;
        } catch (DirectoryIteratorException failure) {
            throw new IOException(failure);
        }
        return files;
    }

    /** Null for a file that is missing, and for a link, a folder or a pipe. */
    public static @Nullable BasicFileAttributes attributesOf(Path file) throws IOException {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
            return attributes.isRegularFile() ? attributes : null;
        } catch (NoSuchFileException missing) {
            return null;
        }
    }

    public static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }

    /** Makes a renaming or removal in this folder outlast a power cut. */
    public static void sync(Path folder) {
        try (FileChannel channel = FileChannel.open(folder, READ)) {
            channel.force(true);
        } catch (IOException unsupported) {
            // Windows cannot open a folder.
        }
    }

    private static FileAttribute<?>[] permissions(Path path, String permissions) {
        return hasPermissions(path)
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
                }
                : new FileAttribute<?>[0];
    }

    private static boolean hasPermissions(Path path) {
        return path.getFileSystem().supportedFileAttributeViews().contains("posix");
    }
}
