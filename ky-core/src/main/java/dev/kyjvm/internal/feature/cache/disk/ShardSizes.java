package dev.kyjvm.internal.feature.cache.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.kyjvm.internal.files.PrivateFiles;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The file that tells all processes how full each shard is, so that none has to count the whole store. A shard has 8
 * bytes there: 6 of its size, and 2 that check them. A size is always a fresh count, never a sum of changes, so an
 * error lasts only until the shard is next counted.
 */
final class ShardSizes implements Closeable {
    static final long UNKNOWN = -1;

    private static final int CHECK_BITS = 16;
    private static final long MIXER = 0x9E3779B97F4A7C15L;

    private final FileChannel channel;

    ShardSizes(Path file) throws IOException {
        if (!Files.exists(file, NOFOLLOW_LINKS)) {
            try {
                PrivateFiles.create(file);
            } catch (FileAlreadyExistsException byAnotherProcess) {
                // It serves as well.
            }
        }
        channel = FileChannel.open(file, READ, WRITE, NOFOLLOW_LINKS);
    }

    /** By shard. A size that is missing or damaged is {@link #UNKNOWN}. */
    long[] read() throws IOException {
        ByteBuffer slots = ByteBuffer.allocate(Layout.SHARDS * Long.BYTES);
        channel.read(slots, 0);
        long[] sizes = new long[Layout.SHARDS];
        for (int shard = 0; shard < sizes.length; shard++) {
            long slot = slots.getLong(shard * Long.BYTES);
            long size = slot >>> CHECK_BITS;
            sizes[shard] = slot == slotOf(size) ? size : UNKNOWN;
        }
        return sizes;
    }

    long total() throws IOException {
        long total = 0;
        for (long size : read()) {
            total += Math.max(0, size);
        }
        return total;
    }

    void write(int shard, long size) throws IOException {
        channel.write(ByteBuffer.allocate(Long.BYTES).putLong(0, slotOf(size)), (long) shard * Long.BYTES);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    /** Zeros, as in a hole of the file, fail the check. */
    private static long slotOf(long size) {
        return (size << CHECK_BITS) | (((size + 1) * MIXER) >>> (Long.SIZE - CHECK_BITS));
    }
}
