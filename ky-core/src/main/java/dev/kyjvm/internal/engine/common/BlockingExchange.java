package dev.kyjvm.internal.engine.common;

import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.ResponseHead;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** An exchange that blocks a thread anyway, and so can save a hop by using its caller's. Closing it ends any wait. */
public interface BlockingExchange extends Exchange {
    /** False where it might not notice its closing or an interrupt at once. */
    boolean canRunHere();

    /** In place of {@link #head()}. Anyone may interrupt a caller's thread, which must then harm no other exchange. */
    ResponseHead awaitHead(boolean isCallersThread) throws IOException;

    /** In place of {@link #read()}. */
    @Nullable
    ByteBuffer awaitChunk() throws IOException;

    /** Whether the next read gives the end at once. */
    boolean hasEnded();
}
