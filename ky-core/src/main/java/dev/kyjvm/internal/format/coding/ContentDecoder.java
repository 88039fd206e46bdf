package dev.kyjvm.internal.format.coding;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Undoes the Content-Encoding of one body, piece by piece and in constant memory. Not thread-safe.
 *
 * <p>For each piece call {@link #feed}, then {@link #next} until it gives null; after the last, {@link #finish}.
 */
public final class ContentDecoder implements AutoCloseable {
    private static final int MAX_CODINGS = 5;
    private static final long MAX_INNER_OVERHEAD = 1 << 20;

    /** Outermost coding first. */
    private final List<Decompressor> stages;

    private @Nullable ByteBuffer fed;

    private ContentDecoder(List<Decompressor> stages) {
        this.stages = stages;
    }

    /** Returns a decoder for gzip and deflate. If any coding named is unknown, the bytes pass through unchanged. */
    public static ContentDecoder forEncodings(List<String> contentEncodingHeaderValues) {
        if (contentEncodingHeaderValues.isEmpty()) {
            return new ContentDecoder(Collections.emptyList());
        }
        List<Decompressor> stages = new ArrayList<>();
        for (String coding : Codings.namesIn(contentEncodingHeaderValues)) {
            switch (coding) {
                case "gzip", "x-gzip" -> stages.add(0, new GzipDecompressor());
                case "deflate" -> stages.add(0, new DeflateDecompressor());
                default -> {
                    return new ContentDecoder(new ArrayList<>());
                }
            }
        }
        return new ContentDecoder(stages);
    }

    /** Returns false if the bytes pass through unchanged. */
    public boolean decodes() {
        return !stages.isEmpty();
    }

    /** How many of the bytes that were fed have yet to be decoded. */
    public int backlog() {
        return stages.isEmpty() ? 0 : stages.get(0).backlog();
    }

    /** Hands over more input, which must stay untouched until {@link #next} gives null. */
    public void feed(ByteBuffer input) {
        requireDrained();
        fed = input.hasRemaining() ? input : null;
    }

    /**
     * Returns decoded bytes, never none and at most 64 kB, valid until the next call; or null if more input is needed.
     * Bytes that pass through come back as the very buffer that was fed, whatever its size.
     *
     * @throws IOException if the input is corrupt, or has more than five codings
     */
    public @Nullable ByteBuffer next() throws IOException {
        if (stages.size() > MAX_CODINGS) {
            if (fed == null) {
                return null;
            }
            throw new ZipException("the body has " + stages.size() + " content codings; the limit is " + MAX_CODINGS);
        }
        return pull(stages.size() - 1);
    }

    /** Marks the end of the input, and fails if a stream is cut short. No input at all is fine. */
    public void finish() throws IOException {
        requireDrained();
        for (Decompressor stage : stages) {
            stage.finish();
        }
    }

    /** Frees native memory. May be called more than once. */
    @Override
    public void close() {
        stages.forEach(Decompressor::close);
    }

    private @Nullable ByteBuffer pull(int index) throws IOException {
        if (index < 0) {
            ByteBuffer input = fed;
            fed = null;
            return input;
        }
        Decompressor stage = stages.get(index);
        ByteBuffer output;
        while ((output = stage.next()) == null) {
            // Outer codings can unpack to endless padding, which costs time but never reaches the caller's size limit.
            if (index > 0 && stage.bytesIn() > 2 * stage.bytesOut() + MAX_INNER_OVERHEAD) {
                throw new ZipException("an inner content coding has over 1 MiB of data that decodes to nothing");
            }
            ByteBuffer input = pull(index - 1);
            if (input == null) {
                return null;
            }
            stage.feed(input);
        }
        return output;
    }

    private void requireDrained() {
        if (fed != null) {
            throw new IllegalStateException("call next() until it returns null first");
        }
    }
}
