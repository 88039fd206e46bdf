package dev.kyjvm.netty.internal.connect;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What an engine's connections speak, and the Unix socket that they all go to, if there is one. */
public record ConnectSettings(
        boolean allowsHttp1, boolean allowsHttp2, @Nullable Path unixSocket) {}
