package dev.kyjvm.internal.format.text;

import dev.kyjvm.internal.format.bytes.Buffers;
import dev.kyjvm.internal.format.bytes.ByteCollector;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Cuts bytes at LF, CR and CRLF. A line is given as soon as its first ending byte is there. */
public final class LineSplitter implements Splitter<byte[]> {
    public static final int LIMIT = 16 * 1024 * 1024;

    private final ByteCollector line = new ByteCollector(LIMIT);
    private ByteBuffer input = ByteBuffer.allocate(0);
    private boolean afterCarriageReturn;
    private boolean ended;

    @Override
    public void feed(ByteBuffer chunk) {
        input = chunk.duplicate();
    }

    @Override
    public byte @Nullable [] next() throws TooLong {
        if (afterCarriageReturn && input.hasRemaining()) {
            afterCarriageReturn = false;
            if (input.get(input.position()) == '\n') {
                input.get();
            }
        }
        int end = input.position();
        while (end < input.limit() && input.get(end) != '\n' && input.get(end) != '\r') {
            end++;
        }
        ByteBuffer piece = input.duplicate();
        Buffers.limit(piece, end);
        Buffers.position(input, end);
        if (!line.add(piece)) {
            throw new TooLong("a line");
        }
        if (input.hasRemaining()) {
            afterCarriageReturn = input.get() == '\r';
            return line.take();
        }
        return ended && line.size() > 0 ? line.take() : null;
    }

    /** Whether bytes have come since the last line ending. */
    public boolean isInsideLine() {
        return line.size() > 0;
    }

    @Override
    public void end() {
        ended = true;
    }
}
