package dev.kyjvm.internal.format.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.internal.format.bytes.Buffers;
import dev.kyjvm.internal.format.bytes.ByteCollector;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The lines of a text, in the charset of its byte order mark or else the declared one. */
public final class TextLines implements Splitter<byte[]> {
    private static final int LONGEST_MARK = 4;

    private final Splitter<byte[]> lines;
    private final ByteCollector held = new ByteCollector(Integer.MAX_VALUE);
    private final @Nullable String contentType;
    private final boolean json;
    private final Predicate<Charset> needsTranscoding;
    private boolean started;
    private Charset charset = UTF_8;
    private @Nullable CharsetDecoder decoder;

    private TextLines(
            @Nullable String contentType, boolean json, Splitter<byte[]> lines, Predicate<Charset> needsTranscoding) {
        this.needsTranscoding = needsTranscoding;
        this.lines = lines;
        this.contentType = contentType;
        this.json = json;
    }

    /** Gives lines in UTF-8. One decoder reads the whole text, since an encoding may keep state across lines. */
    public static TextLines ofText(@Nullable String contentType) {
        return new TextLines(contentType, false, new LineSplitter(), charset -> !charset.equals(UTF_8));
    }

    /**
     * Gives lines for {@link TextDecoding#jsonAsUtf8}, which judges each by itself. Only UTF-16 and UTF-32 are turned
     * into UTF-8 here, since their line endings are no single bytes.
     */
    public static TextLines ofJson(@Nullable String contentType) {
        return new TextLines(
                contentType, true, new LineSplitter(), charset -> charset.name().matches("UTF-(16|32).*"));
    }

    /**
     * Like {@link #ofJson(String)}, with the pieces that this splitter cuts in place of lines. Every other charset of
     * several bytes is turned into UTF-8 too, since a part of a character may look like a quote or a backslash.
     */
    public static TextLines ofJson(@Nullable String contentType, Splitter<byte[]> pieces) {
        return new TextLines(contentType, true, pieces, charset -> !charset.equals(UTF_8) && !isSingleByte(charset));
    }

    private static boolean isSingleByte(Charset charset) {
        return charset instanceof SingleByteCharset
                || (charset.canEncode() && charset.newEncoder().maxBytesPerChar() == 1);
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
            if (!last && mayBePartOfMark(input)) {
                held.add(input);
                return;
            }
            start(input);
        }
        lines.feed(decoder == null ? input : asUtf8(decoder, input, last));
    }

    /**
     * A byte order mark starts with a non-ASCII byte and has no line ending. Other text need not wait for more bytes.
     */
    private static boolean mayBePartOfMark(ByteBuffer start) {
        if (!start.hasRemaining()) {
            return true;
        }
        byte latest = start.get(start.limit() - 1);
        return start.remaining() < LONGEST_MARK && start.get(0) < 0 && latest != '\n' && latest != '\r';
    }

    private void start(ByteBuffer input) {
        started = true;
        byte[] start = Buffers.copy(input);
        charset = TextDecoding.declaredCharset(contentType, start);
        Charset marked = TextDecoding.overridingMark(start, charset);
        if (marked != null) {
            charset = marked;
            Buffers.position(input, TextDecoding.markLength(marked));
        }
        if (needsTranscoding.test(charset)) {
            boolean isStrict = json || charset instanceof PartialCharset;
            CodingErrorAction onMalformed = isStrict ? CodingErrorAction.REPORT : CodingErrorAction.REPLACE;
            decoder = charset.newDecoder().onMalformedInput(onMalformed).onUnmappableCharacter(onMalformed);
        }
    }

    private ByteBuffer asUtf8(CharsetDecoder decoder, ByteBuffer input, boolean last) throws IOException {
        CharBuffer text = CharBuffer.allocate((input.remaining() + 1) * (int) Math.ceil(decoder.maxCharsPerByte()));
        CoderResult result = decoder.decode(input, text, last);
        if (result.isError()) {
            if (charset instanceof PartialCharset partial) {
                throw partial.refusal();
            }
            result.throwException();
        }
        held.add(input);
        Buffers.flip(text);
        return UTF_8.encode(text);
    }
}
