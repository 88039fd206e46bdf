package dev.kyjvm.internal.transport;

import dev.kyjvm.http.ByteSource;
import dev.kyjvm.internal.context.CallerContext;
import dev.kyjvm.internal.format.bytes.Buffers;
import dev.kyjvm.internal.threads.Workers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A request's body on its way to the engine. It holds the source to its announced length, and counts a chunk once the
 * engine comes back for the next. A stream that is compressed on the way is counted before that, where it has a total.
 */
public final class Upload implements ByteSource {
    private final ByteSource source;
    private final long length;
    private final @Nullable ProgressMeter meter;
    private final CallerContext context;
    private @Nullable Silence silence;
    private @Nullable ByteBuffer handedOut;
    private long position;
    private long counted;
    private boolean sourceEnded;
    private boolean finished;
    private volatile boolean closed;
    private volatile @Nullable Throwable sourceFailure;
    private volatile @Nullable Throwable listenerFailure;
    private volatile CompletableFuture<?> reporting = CompletableFuture.completedFuture(true);

    /** The timer that bounds each silence of the upload. */
    public interface Silence {
        /** Starts it anew, or stops it. */
        void set(boolean running);
    }

    /** The length is -1 where it is unknown. */
    public Upload(
            ByteSource source, long length, @Nullable ProgressMeter meter, CallerContext context, Silence silence) {
        this.context = context;
        this.source = source;
        this.length = length;
        this.meter = meter != null && source instanceof CompressingSource compressing
                ? meter.withTotal(compressing.plainLength())
                : meter;
        this.silence = silence;
    }

    static IOException tooShort(long reached, long length) {
        return new IOException("it ended after " + reached + " of the " + length + " bytes that were announced");
    }

    static IOException tooLong(long length) {
        return new IOException("it has more than the " + length + " bytes that were announced");
    }

    /** With a length of 0 the head alone is a whole request, so the source must prove empty before that is sent. */
    public CompletableFuture<?> ready() {
        return length == 0 ? pullAfter(reporting) : reporting;
    }

    public @Nullable Throwable sourceFailure() {
        return sourceFailure;
    }

    public @Nullable Throwable listenerFailure() {
        return listenerFailure;
    }

    /**
     * The server has answered. An engine need not ask for the end of a body whose length it knows, so that end is
     * reported here at the latest. The result completes when no listener is running.
     */
    public synchronized CompletableFuture<?> answered() {
        silence = null;

        return sourceEnded ? report() : reporting;
    }

    @Override
    public CompletableFuture<@Nullable ByteBuffer> read() {
        return pullAfter(moved());
    }

    @Override
    public void close() {
        closed = true;
        source.close();
    }

    private synchronized CompletableFuture<?> moved() {
        if (position > 0) {
            time(true);
        }
        return report();
    }

    private synchronized void time(boolean running) {
        if (silence != null && !closed) {
            silence.set(running);
        }
    }

    /** Listeners may block, so they never run on the engine's thread. */
    private synchronized CompletableFuture<?> report() {
        ProgressMeter events = meter;
        ByteBuffer taken = handedOut;
        long reached = counted;
        boolean last = sourceEnded;
        if (events == null || finished || (taken == null && !last)) {
            return reporting;
        }
        handedOut = null;
        finished = last;
        Executor callingThread = context.callingThread();
        reporting = reporting.thenRunAsync(
                () -> {
                    time(false);
                    try {
                        if (taken != null && !closed) {
                            events.advance(reached, taken);
                        }
                        if (last && !closed) {
                            events.finish(reached);
                        }
                    } catch (Throwable failure) {
                        listenerFailure = failure;
                        throw failure;
                    } finally {
                        time(true);
                    }
                },
                callingThread == null ? context.workers() : callingThread);
        return reporting;
    }

    /** The last chunk waits for the source's end: once it is sent, the server would take a longer body for whole. */
    private void pull(CompletableFuture<@Nullable ByteBuffer> result, @Nullable ByteBuffer last) {
        if (hasEnded()) {
            result.complete(null);
            return;
        }
        try {
            var unused = context.get(source::read).whenComplete((chunk, failure) -> {
                if (failure == null) {
                    take(chunk, last, result);
                } else {
                    fail(
                            failure instanceof CompletionException && failure.getCause() != null
                                    ? failure.getCause()
                                    : failure,
                            result);
                }
            });
        } catch (RuntimeException failure) {
            fail(failure, result);
        }
    }

    private void take(
            @Nullable ByteBuffer chunk, @Nullable ByteBuffer last, CompletableFuture<@Nullable ByteBuffer> result) {
        long reached = position() + (last == null ? 0 : last.remaining()) + (chunk == null ? 0 : chunk.remaining());
        if (chunk == null && reached < length) {
            fail(tooShort(reached, length), result);
        } else if (length >= 0 && reached > length) {
            fail(tooLong(length), result);
        } else if (chunk == null) {
            handOut(last, reached, true, result);
        } else if (!chunk.hasRemaining()) {
            // On another thread, or a long run of empty chunks would overflow the stack.
            Workers.POOL.execute(() -> pull(result, last));
        } else if (reached == length) {
            pull(result, ByteBuffer.wrap(Buffers.copy(chunk)));
        } else {
            handOut(chunk, reached, false, result);
        }
    }

    private void handOut(
            @Nullable ByteBuffer chunk, long reached, boolean end, CompletableFuture<@Nullable ByteBuffer> result) {
        synchronized (this) {
            if (source instanceof CompressingSource compressing) {
                handedOut = compressing.lastPlainChunk();
                counted = compressing.plainPosition();
            } else {
                handedOut = chunk == null ? null : chunk.duplicate();
                counted = reached;
            }
            position = reached;
            sourceEnded = end;
        }
        if (chunk == null && length != 0) {
            after(report(), result, () -> result.complete(null));
        } else {
            result.complete(chunk);
        }
    }

    private CompletableFuture<@Nullable ByteBuffer> pullAfter(CompletableFuture<?> report) {
        CompletableFuture<@Nullable ByteBuffer> result = new CompletableFuture<>();
        after(report, result, () -> pull(result, null));
        return result;
    }

    private static void after(CompletableFuture<?> report, CompletableFuture<?> result, Runnable step) {
        var unused = report.whenComplete((ignored, failure) -> {
            if (failure == null) {
                step.run();
            } else {
                result.completeExceptionally(new IOException("a progress listener failed", failure));
            }
        });
    }

    private void fail(Throwable failure, CompletableFuture<@Nullable ByteBuffer> result) {
        if (!closed) {
            sourceFailure = failure;
        }
        result.completeExceptionally(new IOException("the body's source failed", failure));
    }

    private synchronized boolean hasEnded() {
        return sourceEnded;
    }

    private synchronized long position() {
        return position;
    }
}
