package dev.kyjvm.http;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Bodies one after another, each opened when its turn comes. */
final class JoinedSource implements ByteSource {
    private final Iterator<Body> rest;
    private @Nullable ByteSource current;
    private long owed;
    private boolean hasLength;
    private boolean closed;

    JoinedSource(List<Body> bodies) {
        rest = bodies.iterator();
    }

    @Override
    public CompletableFuture<@Nullable ByteBuffer> read() {
        CompletableFuture<@Nullable ByteBuffer> result = new CompletableFuture<>();
        readInto(result, false);
        return result;
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (current != null) {
            current.close();
        }
        // A one-shot part holds a stream that is open already.
        rest.forEachRemaining(body -> {
            if (body instanceof StreamBody stream) {
                stream.discard();
            }
        });
    }

    private void readInto(CompletableFuture<@Nullable ByteBuffer> result, boolean advance) {
        try {
            ByteSource source = source(advance);
            if (source == null) {
                result.complete(null);
                return;
            }
            var unused = source.read().whenComplete((chunk, failure) -> {
                if (failure != null) {
                    result.completeExceptionally(failure);
                } else if (!fits(chunk)) {
                    result.completeExceptionally(new IOException("a part is longer or shorter than was announced"));
                } else if (chunk == null) {
                    readInto(result, true);
                } else {
                    result.complete(chunk);
                }
            });
        } catch (IOException | RuntimeException failure) {
            result.completeExceptionally(failure);
        }
    }

    private synchronized @Nullable ByteSource source(boolean advance) throws IOException {
        if (closed) {
            throw new IOException("the body is closed");
        }
        if (advance && current != null) {
            current.close();
            current = null;
        }
        if (current == null && rest.hasNext()) {
            Body next = rest.next();
            OptionalLong length = next.length();
            hasLength = length.isPresent();
            owed = length.orElse(0);
            current = next.open();
        }
        return current;
    }

    private synchronized boolean fits(@Nullable ByteBuffer chunk) {
        owed -= chunk == null ? 0 : chunk.remaining();
        return !hasLength || (chunk == null ? owed == 0 : owed >= 0);
    }
}
