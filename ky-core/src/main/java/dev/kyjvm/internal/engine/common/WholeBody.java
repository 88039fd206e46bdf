package dev.kyjvm.internal.engine.common;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.http.ByteSource;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A small body as one chunk. The adapters can send it again where the server has declared it unprocessed. */
public final class WholeBody implements ByteSource {
    public final byte[] bytes;
    private boolean read;

    public WholeBody(byte[] bytes) {
        this.bytes = bytes;
    }

    public static boolean canBeRepeated(EngineRequest request) {
        return request.body() == null || request.body() instanceof WholeBody;
    }

    @Override
    public CompletableFuture<@Nullable ByteBuffer> read() {
        CompletableFuture<@Nullable ByteBuffer> chunk = new CompletableFuture<>();
        chunk.complete(read || bytes.length == 0 ? null : ByteBuffer.wrap(bytes));
        read = true;
        return chunk;
    }

    @Override
    public void close() {}
}
