package dev.kyjvm.internal.format.coding;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The gzip coding of RFC 1952: one or more members, each a header, a deflate stream and a trailer. */
final class GzipDecompressor extends Decompressor {
    private static final int MAGIC_AND_METHOD = 0x088B1F;
    private static final int HEADER_CRC = 2;
    private static final int EXTRA = 4;
    private static final int NAME = 8;
    private static final int COMMENT = 16;
    private static final int RESERVED = 0xE0;

    private enum State {
        HEADER,
        OPTIONAL_FIELDS,
        DATA,
        TRAILER,
        AFTER_MEMBER,
        PADDING
    }

    private final CRC32 crc = new CRC32();
    private State state = State.HEADER;
    private int pendingFields;
    private int bytesToSkip;
    private long memberStart;

    GzipDecompressor() {
        super("gzip");
    }

    @Override
    @Nullable
    ByteBuffer next() throws IOException {
        while (true) {
            ByteBuffer output = state == State.DATA ? inflate() : null;
            if (output != null) {
                crc.update(output.array(), output.arrayOffset(), output.remaining());
                return output;
            }
            State reached = advance();
            if (reached == state) {
                return null;
            }
            state = reached;
        }
    }

    @Override
    boolean isComplete() {
        return state == State.AFTER_MEMBER || state == State.PADDING;
    }

    /** Returns the following state, or the present one if it needs more input. */
    private State advance() throws IOException {
        return switch (state) {
            case HEADER -> readHeader() ? State.OPTIONAL_FIELDS : state;
            case OPTIONAL_FIELDS -> skipOptionalFields() ? State.DATA : state;
            case DATA -> isInflated() ? State.TRAILER : state;
            case TRAILER -> readTrailer() ? State.AFTER_MEMBER : state;
            case AFTER_MEMBER -> !has(1) ? state : peek(0) == (MAGIC_AND_METHOD & 0xFF) ? State.HEADER : State.PADDING;
            case PADDING -> {
                skipPadding();
                yield state;
            }
        };
    }

    private boolean readHeader() throws IOException {
        if (!has(4)) {
            return false;
        }
        crc.reset();
        if (readHeaderField(3) != MAGIC_AND_METHOD || (peek(0) & RESERVED) != 0) {
            throw corrupt("it does not start with a gzip header");
        }
        pendingFields = readHeaderField(1);
        bytesToSkip = 6; // Time, compression level and operating system.
        return true;
    }

    private boolean skipOptionalFields() throws IOException {
        while (bytesToSkip > 0 || isPending(EXTRA | NAME | COMMENT | HEADER_CRC)) {
            if (bytesToSkip > 0 && has(1)) {
                crc.update(read());
                bytesToSkip--;
            } else if (!has(2)) {
                // Safe to wait for two: a deflate stream, itself at least that long, is still to come.
                return false;
            } else if (isPending(EXTRA)) {
                bytesToSkip = readHeaderField(2);
                pendingFields &= ~EXTRA;
            } else if (isPending(NAME | COMMENT)) {
                if (readHeaderField(1) == 0) {
                    pendingFields &= isPending(NAME) ? ~NAME : ~COMMENT;
                }
            } else {
                if (readLittleEndian(2) != (crc.getValue() & 0xFFFF)) {
                    throw corrupt("the checksum of its header is wrong");
                }
                pendingFields &= ~HEADER_CRC;
            }
        }
        crc.reset();
        memberStart = bytesOut();
        startInflating(/* zlibWrapped= */ false);
        return true;
    }

    private boolean readTrailer() throws IOException {
        if (!has(8)) {
            return false;
        }
        if (readLittleEndian(4) != (int) crc.getValue()) {
            throw corrupt("its checksum is wrong");
        }
        if (readLittleEndian(4) != (int) (bytesOut() - memberStart)) {
            throw corrupt("its stated size is wrong");
        }
        return true;
    }

    private boolean isPending(int fields) {
        return (pendingFields & fields) != 0;
    }

    private int readHeaderField(int length) {
        for (int i = 0; i < length; i++) {
            crc.update(peek(i));
        }
        return readLittleEndian(length);
    }

    private int readLittleEndian(int length) {
        int value = 0;
        for (int i = 0; i < length; i++) {
            value |= read() << (8 * i);
        }
        return value;
    }
}
