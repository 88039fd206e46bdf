package dev.kyjvm.internal.format.coding;

import dev.kyjvm.spi.ContentCoding;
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
 * <p>For each piece call {@link #feed}, then {@link #next} until it gives null. After the last piece call {@link
 * #endInput}, take what {@link #next} still gives, and call {@link #finish}.
 */
public final class ContentDecoder implements AutoCloseable {
    private static final int MAX_CODINGS = 5;
    private static final long MAX_INNER_OVERHEAD = 1 << 20;

    /** Outermost coding first. */
    private final List<DecodingStep> steps;

    private @Nullable ByteBuffer fed;
    private boolean inputEnded;

    private ContentDecoder(List<DecodingStep> steps) {
        this.steps = steps;
    }

    /** If any coding named is not installed, the bytes pass through unchanged. */
    public static ContentDecoder forEncodings(List<String> contentEncodingHeaderValues) {
        if (contentEncodingHeaderValues.isEmpty()) {
            return new ContentDecoder(Collections.emptyList());
        }
        List<DecodingStep> steps = new ArrayList<>();
        for (String name : Codings.namesIn(contentEncodingHeaderValues)) {
            ContentCoding coding = InstalledCodings.find(name);
            if (coding == null) {
                return new ContentDecoder(Collections.emptyList());
            }
            steps.add(0, new DecodingStep(InstalledCodings.withoutAlias(name), coding));
        }
        return new ContentDecoder(steps);
    }

    /** Returns false if the bytes pass through unchanged. */
    public boolean decodes() {
        return !steps.isEmpty();
    }

    /** How many of the bytes that were fed have yet to be decoded. */
    public int backlog() {
        return steps.isEmpty() ? 0 : steps.get(0).backlog();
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
     * @throws IOException if the input is corrupt or cut short, or has more than five codings
     */
    public @Nullable ByteBuffer next() throws IOException {
        if (steps.size() > MAX_CODINGS) {
            if (fed == null) {
                return null;
            }
            throw new ZipException("the body has " + steps.size() + " content codings; the limit is " + MAX_CODINGS);
        }
        return pull(steps.size() - 1);
    }

    /**
     * Marks the end of the input. A decoder may have held bytes back until now.
     *
     * @return true if {@link #next} must be called until it gives null, before {@link #finish}; false if nothing is
     *     decoded, or the end was marked before
     */
    public boolean endInput() {
        requireDrained();
        boolean mayHoldBytes = decodes() && !inputEnded;
        inputEnded = true;
        return mayHoldBytes;
    }

    /** Ends the body, and fails if it is cut short or decoded bytes were left unread. No input at all is fine. */
    public void finish() throws IOException {
        endInput();
        if (next() != null) {
            throw new IllegalStateException("call endInput(), and then next() until it returns null, first");
        }
    }

    /** Frees native memory. May be called more than once. */
    @Override
    public void close() {
        steps.forEach(DecodingStep::close);
    }

    /**
     * Returns the next output of the step at this index, which it feeds from the step before. Index -1 is the input.
     */
    private @Nullable ByteBuffer pull(int index) throws IOException {
        if (index < 0) {
            ByteBuffer input = fed;
            fed = null;
            return input;
        }
        DecodingStep step = steps.get(index);
        ByteBuffer output;
        while ((output = step.next()) == null) {
            // Outer codings can unpack to endless padding, which costs time but never reaches the caller's size limit.
            if (index > 0 && step.bytesIn() > 2 * step.bytesOut() + MAX_INNER_OVERHEAD) {
                throw new ZipException("an inner content coding has over 1 MiB of data that decodes to nothing");
            }
            ByteBuffer input = pull(index - 1);
            if (input != null) {
                step.feed(input);
            } else if (inputEnded && !step.hasInputEnded()) {
                step.endInput();
            } else {
                return null;
            }
        }
        return output;
    }

    private void requireDrained() {
        if (fed != null) {
            throw new IllegalStateException("call next() until it returns null first");
        }
    }
}
