package dev.kyjvm.internal.format.bytes;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Gathers bytes into one array, and never reserves more than its limit. A body of unknown size briefly needs twice
 * its size in memory. A body of the expected size needs about 3% more than its size.
 */
public final class ByteCollector {
    private static final byte[] NONE = new byte[0];

    /** Small enough for every garbage collector to move, so that blocks do not fragment the heap. */
    private static final int BLOCK_SIZE = 64 * 1024;

    /** A server can declare any length, so the expected size is reserved only once this fraction has arrived. */
    private static final int RESERVE_AFTER_ONE_IN = 32;

    private final long limit;
    private final long expected;
    private final List<byte[]> fullBlocks = new ArrayList<>();
    private byte[] block = NONE;
    private int usedOfBlock;
    private int size;

    public ByteCollector(long limit) {
        this(limit, 0);
    }

    /** The expected size is a hint, and 0 where there is none: fewer or more bytes may come. */
    public ByteCollector(long limit, long expected) {
        this.limit = limit;
        this.expected = Math.min(expected, limit);
    }

    /** Takes the chunk's bytes. False if they go past the limit; what fits is kept. */
    public boolean add(ByteBuffer chunk) {
        int fitting = (int) Math.min(chunk.remaining(), limit - size);
        while (fitting > 0) {
            if (usedOfBlock == block.length) {
                makeRoom(fitting);
            }
            int count = Math.min(fitting, block.length - usedOfBlock);
            chunk.get(block, usedOfBlock, count);
            usedOfBlock += count;
            size += count;
            fitting -= count;
        }
        return !chunk.hasRemaining();
    }

    public int size() {
        return size;
    }

    /** Hands over all bytes, and starts again empty. */
    public byte[] take() {
        if (!fullBlocks.isEmpty() || usedOfBlock < block.length) {
            joinInto(new byte[size]);
        }
        byte[] taken = block;
        block = NONE;
        usedOfBlock = 0;
        size = 0;
        return taken;
    }

    private void makeRoom(int incoming) {
        long arrived = (long) size + incoming;
        if (arrived <= expected && arrived >= expected / RESERVE_AFTER_ONE_IN) {
            joinInto(new byte[(int) expected]);
        } else if (size < BLOCK_SIZE) {
            block = Arrays.copyOf(block, (int) Math.min(limit, Math.max(arrived, 2L * size)));
        } else {
            fullBlocks.add(block);
            block = new byte[(int) Math.min(limit - size, BLOCK_SIZE)];
            usedOfBlock = 0;
        }
    }

    private void joinInto(byte[] whole) {
        int position = 0;
        for (byte[] full : fullBlocks) {
            System.arraycopy(full, 0, whole, position, full.length);
            position += full.length;
        }
        System.arraycopy(block, 0, whole, position, usedOfBlock);
        fullBlocks.clear();
        block = whole;
        usedOfBlock = size;
    }
}
