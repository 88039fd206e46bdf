package dev.kyjvm.internal.body;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a text, in the charset of its byte order mark or else the declared one. UTF-16 and UTF-32 are turned
 * into UTF-8 first, since their line endings are no single bytes.
 */
public final class TextLines implements Splitter<byte[]> {
    private static final int LONGEST_MARK = 3;

    private final LineSplitter lines = new LineSplitter();
    private final ByteCollector held = new ByteCollector(Integer.MAX_VALUE);
    private final CodingErrorAction onMalformed;
    private Charset charset;
    private boolean started;
    private @Nullable CharsetDecoder wide;

    public TextLines(@Nullable String contentType, CodingErrorAction onMalformed) {
        this.charset = TextDecoding.declaredCharset(contentType);
        this.onMalformed = onMalformed;
    }

    /** The charset of the lines that {@link #next} gives. */
    public Charset charset() {
        return charset;
    }

    @Override
    public void feed(ByteBuffer chunk) throws IOException {
        feed(chunk, false);
    }

    @Override
    public byte @Nullable [] next() throws IOException {
        return lines.next();
    }

    @Override
    public void end() throws IOException {
        feed(ByteBuffer.allocate(0), true);
        lines.end();
    }

    private void feed(ByteBuffer chunk, boolean last) throws IOException {
        ByteBuffer input = chunk;
        if (!started || held.size() > 0) {
            held.add(chunk);
            input = ByteBuffer.wrap(held.take());
        }
        if (!started) {
            // Every mark starts with a high byte, so a short first line in ASCII need not wait.
            if (!last && input.remaining() < LONGEST_MARK && (!input.hasRemaining() || input.get(0) < 0)) {
                held.add(input);
                return;
            }
            start(input);
        }
        lines.feed(wide == null ? input : narrowed(wide, input, last));
    }

    private void start(ByteBuffer input) {
        started = true;
        Charset marked = charset.name().startsWith("UTF-32") ? null : TextDecoding.byByteOrderMark(Buffers.copy(input));
        if (marked != null) {
            charset = marked;
            Buffers.position(input, TextDecoding.markLength(marked));
        }
        if (charset.name().matches("UTF-(16|32).*")) {
            wide = charset.newDecoder().onMalformedInput(onMalformed).onUnmappableCharacter(onMalformed);
            charset = UTF_8;
        }
    }

    private ByteBuffer narrowed(CharsetDecoder decoder, ByteBuffer input, boolean last) throws IOException {
        CharBuffer text = CharBuffer.allocate(input.remaining() + 1);
        CoderResult result = decoder.decode(input, text, last);
        if (result.isError()) {
            result.throwException();
        }
        held.add(input);
        Buffers.flip(text);
        return UTF_8.encode(text);
    }
}
