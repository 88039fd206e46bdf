package dev.kyjvm.internal.feature.cache.disk;

import dev.kyjvm.internal.files.PrivateFiles;
import dev.kyjvm.internal.format.bytes.Digests;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Names the store's files. All lie in the subfolder {@code ky-cache-1}, whose number is the version of this layout. A
 * file with any other name is not the store's, and is never listed.
 *
 * <pre>
 * 00/KEY to ff/KEY       an entry, in the shard that the first two digits of its key name
 * pending/KEY.ORDER.ID   a reservation
 * sizes                  the bytes in each shard
 * </pre>
 *
 * A key is 32 hexadecimal digits for the resource, and 32 for the variant.
 */
final class Layout {
    static final int SHARDS = 256;
    static final int KEY_LENGTH = 64;

    private static final Pattern ENTRY = Pattern.compile("[0-9a-f]{64}");
    private static final Pattern RESERVATION = Pattern.compile("[0-9a-f]{64}\\.[0-9]{1,18}\\.[0-9a-f-]{36}");

    final Path root;
    final Path pending;
    final Path sizes;

    Layout(Path folder) {
        root = folder.toAbsolutePath().resolve("ky-cache-1");
        pending = root.resolve("pending");
        sizes = root.resolve("sizes");
    }

    /** How the keys of all variants of this resource begin. */
    static String prefixOf(String resource) {
        return digest(resource);
    }

    static String keyOf(String resource, String variant) {
        return prefixOf(resource) + digest(variant);
    }

    static int shardOf(String prefix) {
        return Integer.parseInt(prefix.substring(0, 2), 16);
    }

    Path shard(int shard) {
        return root.resolve(Integer.toHexString(SHARDS + shard).substring(1));
    }

    Path entry(String key) {
        return shard(shardOf(key)).resolve(key);
    }

    List<Path> entries(int shard, String prefix) throws IOException {
        return list(shard(shard), prefix, ENTRY);
    }

    List<Path> reservations(String prefix) throws IOException {
        return list(pending, prefix, RESERVATION);
    }

    private static List<Path> list(Path folder, String prefix, Pattern names) throws IOException {
        return PrivateFiles.list(
                folder, name -> name.startsWith(prefix) && names.matcher(name).matches());
    }

    private static String digest(String text) {
        return Digests.sha256(text).substring(0, KEY_LENGTH / 2);
    }
}
