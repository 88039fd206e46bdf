package dev.kyjvm.internal.feature.cache.disk;

import dev.kyjvm.internal.files.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Keeps the store within its size, in steps that each look at a bounded number of files. Of a small store, a step sees
 * all, and removes the least recently used. Of a large one, it removes the oldest tenth of a few shards. Keys are
 * digests, so those shards are a fair sample. Not thread-safe.
 */
final class Eviction {
    private static final int FILES_A_STEP = 2000;
    private static final int SAMPLED_FOR_EACH_CANDIDATE = 10;

    private final Layout layout;
    private final long maxBytes;
    /** The next to go, oldest first. */
    private final Queue<Seen> candidates = new ArrayDeque<>();
    /** Short-lived processes must not all sample the same shards. */
    private int nextShard = ThreadLocalRandom.current().nextInt(Layout.SHARDS);

    Eviction(Layout layout, long maxBytes) {
        this.layout = layout;
        this.maxBytes = maxBytes;
    }

    void recount(int shard) throws IOException {
        try (ShardSizes sizes = new ShardSizes(layout.sizes)) {
            var unused = count(shard, sizes);
        }
    }

    /** False if another step is needed. */
    boolean step() throws IOException {
        try (ShardSizes sizes = new ShardSizes(layout.sizes)) {
            boolean isAllCounted = countUnknown(sizes);
            removeCandidates(sizes);
            if (sizes.total() > maxBytes) {
                sample(sizes);
                removeCandidates(sizes);
            }
            return isAllCounted && sizes.total() <= maxBytes;
        }
    }

    private boolean countUnknown(ShardSizes sizes) throws IOException {
        long[] known = sizes.read();
        int seen = 0;
        for (int shard = 0; shard < known.length; shard++) {
            if (known[shard] == ShardSizes.UNKNOWN) {
                if (seen >= FILES_A_STEP) {
                    return false;
                }
                seen += count(shard, sizes).size();
            }
        }
        return true;
    }

    private void sample(ShardSizes sizes) throws IOException {
        List<Seen> sample = new ArrayList<>();
        int shards = 0;
        while (shards < Layout.SHARDS && sample.size() <= FILES_A_STEP) {
            sample.addAll(count(nextShard, sizes));
            nextShard = (nextShard + 1) % Layout.SHARDS;
            shards++;
        }
        sample.sort(Comparator.comparing(seen -> seen.usedAt));
        candidates.clear();
        candidates.addAll(
                shards == Layout.SHARDS ? sample : sample.subList(0, sample.size() / SAMPLED_FOR_EACH_CANDIDATE));
    }

    private void removeCandidates(ShardSizes sizes) throws IOException {
        long excess = sizes.total() - maxBytes;
        Set<Integer> changed = new HashSet<>();
        while (excess > 0 && !candidates.isEmpty()) {
            Seen candidate = candidates.remove();
            BasicFileAttributes now = PrivateFiles.attributesOf(candidate.file);
            if (now != null && now.lastModifiedTime().equals(candidate.usedAt)) {
                Files.deleteIfExists(candidate.file);
                excess -= now.size();
                changed.add(Layout.shardOf(PrivateFiles.nameOf(candidate.file)));
            }
        }
        for (int shard : changed) {
            var unused = count(shard, sizes);
        }
    }

    /** Notes the shard's size, and returns its entries. */
    private List<Seen> count(int shard, ShardSizes sizes) throws IOException {
        while (true) {
            long noted = sizes.read()[shard];
            List<Seen> entries = new ArrayList<>();
            long size = 0;
            for (Path file : layout.entries(shard, "")) {
                BasicFileAttributes attributes = PrivateFiles.attributesOf(file);
                if (attributes != null) {
                    entries.add(new Seen(file, attributes.lastModifiedTime()));
                    size += attributes.size();
                }
            }
            // Otherwise another process has counted meanwhile, and may have seen more.
            if (sizes.read()[shard] == noted) {
                if (size != noted) {
                    sizes.write(shard, size);
                }
                return entries;
            }
        }
    }

    private static final class Seen {
        final Path file;
        final FileTime usedAt;

        Seen(Path file, FileTime usedAt) {
            this.file = file;
            this.usedAt = usedAt;
        }
    }
}
