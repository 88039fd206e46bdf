package dev.kyjvm.netty.internal.http;

import dev.kyjvm.http.ByteSource;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Writes a streamed body. It asks for a chunk only when the socket has taken the last one. */
final class BodySender {
    /** A chunk is copied to Netty's memory in pieces of this size, since a source may give a huge one. */
    private static final int LARGEST_PIECE = 256 * 1024;

    private final Transfer transfer;
    private final ByteSource source;
    private final long length;
    private long sent;

    /** The length is -1 where it is unknown. */
    BodySender(Transfer transfer, ByteSource source, long length) {
        this.transfer = transfer;
        this.source = source;
        this.length = length;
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
        if (failure != null) {
            transfer.sourceFailed(Failures.unwrapped(failure));
        } else if (length >= 0 && (chunk == null || sent + chunk.remaining() > length)) {
            transfer.sourceFailed(new IOException("it does not have the " + length + " bytes that were announced"));
        } else if (chunk == null) {
            transfer.writeBody(Unpooled.EMPTY_BUFFER, true).addListener(done -> transfer.sendingEnded(done.isSuccess()));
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
            transfer.writeBody(piece, sent == length).addListener(done -> written(chunk, done.isSuccess()));
        } catch (Throwable failure) {
            transfer.fail(failure);
        }
    }

    private void written(ByteBuffer chunk, boolean isSuccess) {
        if (!isSuccess) {
            transfer.sendingEnded(false);
        } else if (chunk.hasRemaining()) {
            transfer.onLoop(() -> take(chunk, null));
        } else {
            // After the last byte too, since that read is how the source learns that all has been sent.
            pull();
            if (sent == length) {
                transfer.sendingEnded(true);
            }
        }
    }
}
