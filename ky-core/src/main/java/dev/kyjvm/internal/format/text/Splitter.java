package dev.kyjvm.internal.format.text;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Cuts a body into items. After each {@link #feed}, and after {@link #end}, call {@link #next} until it gives null. */
public interface Splitter<T> {
    /** The chunk must stay untouched until {@link #next} gives null. */
    void feed(ByteBuffer chunk) throws IOException;

    @Nullable
    T next() throws IOException;

    /** Marks the true end of the body. */
    void end() throws IOException;

    /** An item is over {@link LineSplitter#LIMIT}. */
    final class TooLong extends IOException {
        private static final long serialVersionUID = 1L;

        public TooLong(String item) {
            super(item + " is longer than " + LineSplitter.LIMIT + " bytes, the limit for one item of a stream");
        }
    }
}
