package dev.kyjvm.internal.bridge;

import dev.kyjvm.internal.format.text.Words;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A name as JSON usually writes it, {@code "name":}, cut into words so that it compares eight bytes at a time. */
final class WrittenKey {
    /** With the quotes and the colon. */
    final int length;

    private final long word;
    private final long mask;
    /** A chain, since setting up a loop over an array takes longer than comparing a short name. */
    private final @Nullable WrittenKey rest;

    private WrittenKey(byte[] written) {
        length = written.length;
        word = Words.first(written);
        mask = length < Long.BYTES ? (1L << (Byte.SIZE * length)) - 1 : -1L;
        rest = length > Long.BYTES ? new WrittenKey(Arrays.copyOfRange(written, Long.BYTES, length)) : null;
    }

    /** Null for a name that needs an escape. */
    static @Nullable WrittenKey of(String name) {
        boolean needsEscape = name.chars().anyMatch(c -> c < ' ' || c == '"' || c == '\\');
        return needsEscape ? null : new WrittenKey(('"' + name + "\":").getBytes(StandardCharsets.UTF_8));
    }

    /** Also false for a key that is written in another way, or is too near the end for whole words. */
    boolean isAt(ByteBuffer json, int start) {
        return start <= json.limit() - Long.BYTES
                && (json.getLong(start) & mask) == word
                && (rest == null || rest.isAt(json, start + Long.BYTES));
    }
}
