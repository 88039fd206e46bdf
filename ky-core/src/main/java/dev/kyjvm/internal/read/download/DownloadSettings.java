package dev.kyjvm.internal.read.download;

import dev.kyjvm.Key;

/** The option of downloads. */
public final class DownloadSettings {
    public static final Key<Boolean> RESUME = Key.of("resumeDownloads", false);

    private DownloadSettings() {}
}
