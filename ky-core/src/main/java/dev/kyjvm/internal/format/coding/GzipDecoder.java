package dev.kyjvm.internal.format.coding;

import dev.kyjvm.spi.ContentCoding;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.ZipException;

/** Reads one or more gzip members, each a header, a deflate stream and a trailer. */
final class GzipDecoder implements ContentCoding.Decoder {
    private static final int FIRST_MAGIC_BYTE = 0x1F;
    private static final int MAGIC_AND_METHOD = 0x088B1F;

    // The header's flags. All but the last announce an optional field.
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

    private final DeflateStream data = new DeflateStream(/* zlibWrapped= */ false);

    /** Of the header while that is read, and then of the member's decoded bytes. */
    private final CRC32 crc = new CRC32();

    private State state = State.HEADER;
    private int pendingFields;
    private int bytesToSkip;

    /** It may overflow, as the trailer's field does. */
    private int memberSize;

    @Override
    public boolean decode(ByteBuffer input, ByteBuffer output, boolean endOfInput) throws IOException {
        int outputStart = output.position();
        State before;
        // Decoded bytes go out before the trailer is read, so that a bad trailer does not take them with it.
        do {
            before = state;
            state = advance(input, output);
        } while (state != before && output.position() == outputStart);
        return state == State.AFTER_MEMBER || state == State.PADDING;
    }

    @Override
    public void close() {
        data.close();
    }

    /** Returns the following state, or the present one if it is not done. */
    private State advance(ByteBuffer input, ByteBuffer output) throws IOException {
        return switch (state) {
            case HEADER -> readHeader(input) ? State.OPTIONAL_FIELDS : state;
            case OPTIONAL_FIELDS -> skipOptionalFields(input) ? State.DATA : state;
            case DATA -> inflate(input, output) ? State.TRAILER : state;
            case TRAILER -> readTrailer(input) ? State.AFTER_MEMBER : state;
            case AFTER_MEMBER -> input.hasRemaining() ? stateAfterMember(input) : state;
            case PADDING -> {
                DeflateStream.skipPadding(input);
                yield state;
            }
        };
    }

    private static State stateAfterMember(ByteBuffer input) {
        return input.get(input.position()) == FIRST_MAGIC_BYTE ? State.HEADER : State.PADDING;
    }

    private boolean readHeader(ByteBuffer input) throws IOException {
        if (input.remaining() < 4) {
            return false;
        }
        crc.reset();
        int magicAndMethod = readHeaderField(input, 3);
        pendingFields = readHeaderField(input, 1);
        if (magicAndMethod != MAGIC_AND_METHOD || isPending(RESERVED)) {
            throw new ZipException("it does not start with a gzip header");
        }
        bytesToSkip = 6; // Time, compression level and operating system.
        return true;
    }

    private boolean skipOptionalFields(ByteBuffer input) throws IOException {
        while (bytesToSkip > 0 || isPending(EXTRA | NAME | COMMENT | HEADER_CRC)) {
            if (bytesToSkip > 0 && input.hasRemaining()) {
                crc.update(input.get());
                bytesToSkip--;
            } else if (input.remaining() < 2) {
                // Safe to wait for two: a deflate stream, itself at least that long, is still to come.
                return false;
            } else if (isPending(EXTRA)) {
                bytesToSkip = readHeaderField(input, 2);
                pendingFields &= ~EXTRA;
            } else if (isPending(NAME | COMMENT)) {
                boolean endsText = readHeaderField(input, 1) == 0;
                if (endsText) {
                    pendingFields &= isPending(NAME) ? ~NAME : ~COMMENT;
                }
            } else {
                if (readLittleEndian(input, 2) != (crc.getValue() & 0xFFFF)) {
                    throw new ZipException("the checksum of its header is wrong");
                }
                pendingFields &= ~HEADER_CRC;
            }
        }
        crc.reset();
        memberSize = 0;
        data.reset();
        return true;
    }

    private boolean inflate(ByteBuffer input, ByteBuffer output) throws IOException {
        int start = output.arrayOffset() + output.position();
        int count = data.inflate(input, output);
        crc.update(output.array(), start, count);
        memberSize += count;
        return data.hasEnded();
    }

    private boolean readTrailer(ByteBuffer input) throws IOException {
        if (input.remaining() < 8) {
            return false;
        }
        if (readLittleEndian(input, 4) != (int) crc.getValue()) {
            throw new ZipException("its checksum is wrong");
        }
        if (readLittleEndian(input, 4) != memberSize) {
            throw new ZipException("its stated size is wrong");
        }
        return true;
    }

    private boolean isPending(int fields) {
        return (pendingFields & fields) != 0;
    }

    private int readHeaderField(ByteBuffer input, int length) {
        crc.update(input.array(), input.arrayOffset() + input.position(), length);
        return readLittleEndian(input, length);
    }

    private static int readLittleEndian(ByteBuffer input, int length) {
        int value = 0;
        for (int i = 0; i < length; i++) {
            value |= (input.get() & 0xFF) << (8 * i);
        }
        return value;
    }
}
