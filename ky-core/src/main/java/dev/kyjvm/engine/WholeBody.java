package dev.kyjvm.engine;

import dev.kyjvm.http.ByteSource;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The source of a body that is one array. A request that is rebuilt around this source still has its bytes. */
final class WholeBody implements ByteSource {
    final byte[] bytes;
    private boolean wasRead;

    WholeBody(byte[] bytes) {
        this.bytes = bytes;
    }

    @Override
    public CompletableFuture<@Nullable ByteBuffer> read() {
        CompletableFuture<@Nullable ByteBuffer> chunk = new CompletableFuture<>();
        chunk.complete(wasRead || bytes.length == 0 ? null : ByteBuffer.wrap(bytes));
        wasRead = true;
        return chunk;
    }

    @Override
    public void close() {}
}
