package dev.kyjvm;

import java.nio.ByteBuffer;

/**
 * Observes an upload or a download. It runs in the caller's context, though not always on the caller's thread. The
 * transfer waits for it, and an exception from it fails the call unchanged.
 *
 * <pre>{@code
 * api.put("films/7", o -> o.body(Body.of(path))
 *         .onUploadProgress((progress, chunk) -> bar.show(progress.fraction()))).send();
 * }</pre>
 */
@FunctionalInterface
public interface ProgressListener {
    /**
     * Reports that more of the body has moved. The chunk holds the bytes since the last event, which for a download
     * are decompressed. It is read-only, and valid only until this method returns.
     */
    void onProgress(Progress progress, ByteBuffer chunk);
}
