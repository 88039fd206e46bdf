package dev.kyjvm.netty.internal.http;

import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a body that have arrived and are not yet read. They are copied to the heap, so that a reader who walks
 * away leaks none of Netty's buffers. It is not thread-safe.
 */
final class BodyBuffer {
    private static final int LARGEST_BLOCK = 256 * 1024;
    private static final int LARGEST_CAPACITY = 8 * LARGEST_BLOCK;

    /** Each is being filled, so its bytes lie before its position. */
    private final Deque<ByteBuffer> blocks = new ArrayDeque<>(1);

    private final Deque<ByteBuffer> spares = new ArrayDeque<>(1);
    private @Nullable ByteBuffer withReader;
    private int size;
    private long taken;

    boolean isEmpty() {
        return size == 0;
    }

    /** Whether the server should be made to wait. */
    boolean isFull() {
        return size >= capacity();
    }

    /** Whether the server should go on. Waiting for half spares most of the stops and starts. */
    boolean isHalfEmpty() {
        return size <= capacity() / 2;
    }

    /** @param announced how many bytes are known to be left, these included; negative if that is unknown */
    void add(ByteBuf bytes, long announced) {
        while (bytes.isReadable()) {
            ByteBuffer block = blocks.peekLast();
            if (block == null || !block.hasRemaining()) {
                // Blocks grow only while the reader lags, so that a quiet stream holds little memory.
                long wanted = Math.max(bytes.readableBytes(), announced < 0 ? size : announced);
                block = emptyBlock((int) Math.min(wanted, LARGEST_BLOCK));
                blocks.add(block);
            }
            int count = Math.min(bytes.readableBytes(), block.remaining());
            bytes.readBytes(block.array(), block.arrayOffset() + block.position(), count);
            block.position(block.position() + count);
            size += count;
        }
    }

    /** The reader has finished with the chunk that it took last. */
    void recycle() {
        if (withReader != null) {
            spares.push(withReader);
            withReader = null;
        }
    }

    /** Lets go of all memory, since the user may keep a stream long after closing it. */
    void discard() {
        blocks.clear();
        spares.clear();
        withReader = null;
        size = 0;
    }

    /** Null if there are no bytes. */
    @Nullable
    ByteBuffer take() {
        ByteBuffer block = blocks.poll();
        if (block == null) {
            return null;
        }
        size -= block.position();
        taken += block.position();
        withReader = block;
        return block.flip();
    }

    /** Only a long download earns a large buffer, with which the socket and the reader seldom wait for each other. */
    private long capacity() {
        return Math.max(LARGEST_BLOCK, Math.min(taken / 16, LARGEST_CAPACITY));
    }

    private ByteBuffer emptyBlock(int capacity) {
        ByteBuffer reused = spares.poll();
        return reused != null && reused.capacity() >= capacity ? reused.clear() : ByteBuffer.allocate(capacity);
    }
}
