package dev.kyjvm.internal.options;

import dev.kyjvm.Key;
import dev.kyjvm.Options;
import dev.kyjvm.Progress;
import dev.kyjvm.ProgressListener;
import dev.kyjvm.internal.collections.Copies;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The listeners of upload and download progress. */
public final class ProgressSettings {
    public static final Key<@Nullable ProgressListener> UPLOAD_LISTENER = Key.of("uploadListener");
    public static final Key<@Nullable ProgressListener> DOWNLOAD_LISTENER = Key.of("downloadListener");

    /** Listeners of both directions, which the library adds beside the user's. */
    public static final Key<List<ProgressListener>> WATCHERS = Key.of("watchers", Collections.emptyList());

    private ProgressSettings() {}

    public static boolean hasListeners(Options options) {
        return options.get(UPLOAD_LISTENER) != null
                || options.get(DOWNLOAD_LISTENER) != null
                || !options.get(WATCHERS).isEmpty();
    }

    public static List<ProgressListener> listeners(Options options, Progress.Direction direction) {
        ProgressListener own =
                direction == Progress.Direction.UPLOAD ? options.get(UPLOAD_LISTENER) : options.get(DOWNLOAD_LISTENER);
        return own == null ? options.get(WATCHERS) : Copies.plus(options.get(WATCHERS), own);
    }
}
