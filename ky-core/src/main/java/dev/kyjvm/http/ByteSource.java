package dev.kyjvm.http;

import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Bytes that are pulled one chunk at a time, so that a slow reader slows the writer. */
public interface ByteSource extends AutoCloseable {
    /**
     * Gives the next chunk, or null at the true end; a source that is cut short fails instead. It never blocks. Only
     * one read is pending at a time, and a chunk is valid until the next read.
     */
    CompletableFuture<@Nullable ByteBuffer> read();

    /** Frees the source, also during a read. Safe from any thread and more than once. */
    @Override
    void close();
}
