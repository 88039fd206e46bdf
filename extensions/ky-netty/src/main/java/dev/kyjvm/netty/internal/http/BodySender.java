package dev.kyjvm.netty.internal.http;

import dev.kyjvm.http.ByteSource;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Writes a streamed body. It is never more than one chunk ahead of the socket. */
final class BodySender {
    /** A chunk is copied to Netty's memory in pieces of this size, since a source may give a huge one. */
    private static final int LARGEST_PIECE = 1024 * 1024;

    /** Sources give chunks this large on a fast link. There the next one is fetched while this one is written. */
    private static final int FAST_PIECE = 256 * 1024;

    private final Transfer transfer;
    private final ByteSource source;
    private final long length;
    private long sent;
    private ChannelFuture latestWrite;

    /** The length is -1 where it is unknown. */
    BodySender(Transfer transfer, ByteSource source, long length) {
        this.transfer = transfer;
        this.source = source;
        this.length = length;
        latestWrite = transfer.channel.newSucceededFuture();
    }

    void pull() {
        if (!transfer.isSending()) {
            return;
        }
        try {
            // Always through the loop's queue, so that a fast source neither fills the stack nor starves the reads.
            var unused = source.read().whenComplete((chunk, failure) -> transfer.onLoop(() -> take(chunk, failure)));
        } catch (Throwable failure) {
            transfer.sourceFailed(failure);
        }
    }

    private void take(@Nullable ByteBuffer chunk, @Nullable Throwable failure) {
        if (!transfer.isSending()) {
            return;
        }
        if (!latestWrite.isDone()) {
            latestWrite.addListener(done -> transfer.onLoop(() -> take(chunk, failure)));
        } else if (failure != null) {
            transfer.sourceFailed(Failures.unwrapped(failure));
        } else if (length >= 0 && (chunk == null || sent + chunk.remaining() > length)) {
            transfer.sourceFailed(new IOException("it does not have the " + length + " bytes that were announced"));
        } else if (chunk == null) {
            transfer.endSendingAfter(transfer.writeBody(Unpooled.EMPTY_BUFFER, true));
        } else if (chunk.hasRemaining()) {
            write(chunk.duplicate());
        } else {
            pull();
        }
    }

    private void write(ByteBuffer chunk) {
        try {
            int count = Math.min(chunk.remaining(), LARGEST_PIECE);
            ByteBuf piece = transfer.channel.alloc().ioBuffer(count).writeBytes(chunk.slice(chunk.position(), count));
            chunk.position(chunk.position() + count);
            sent += count;
            boolean fetchesAhead = count >= FAST_PIECE && !chunk.hasRemaining() && sent < length;
            if (fetchesAhead) {
                pull();
            }
            latestWrite = transfer.writeBody(piece, sent == length);
            latestWrite.addListener(done -> {
                if (transfer.hasWritten(done) && !fetchesAhead) {
                    goOn(chunk);
                }
            });
        } catch (Throwable failure) {
            transfer.fail(failure);
        }
    }

    private void goOn(ByteBuffer chunk) {
        if (chunk.hasRemaining()) {
            transfer.onLoop(() -> take(chunk, null));
        } else {
            // After the last byte too, since that read is how the source learns that all has been sent.
            pull();
            if (sent == length) {
                transfer.endSendingAfter(latestWrite);
            }
        }
    }
}
