package dev.kyjvm;

import java.nio.ByteBuffer;

/** Follows a transfer, which waits for it. It may run on any thread, and its exception fails the call. */
@FunctionalInterface
public interface ProgressListener {
    /** The chunk holds the decoded bytes since the last event. It is read-only, and valid during this callback. */
    void onProgress(Progress progress, ByteBuffer chunk);
}
