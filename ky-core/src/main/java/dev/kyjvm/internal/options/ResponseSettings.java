package dev.kyjvm.internal.options;

import dev.kyjvm.Checksum;
import dev.kyjvm.Key;
import dev.kyjvm.Options;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The options that say which responses are accepted, and how their bodies are taken. */
public final class ResponseSettings {
    public static final IntPredicate EVERY_STATUS = status -> true;
    public static final IntPredicate NO_STATUS = status -> false;

    public static final Key<IntPredicate> THROW_HTTP_ERRORS = Key.of("throwHttpErrors", EVERY_STATUS);
    public static final Key<@Nullable Long> MAX_RESPONSE_SIZE = Key.of("maxResponseSize");
    public static final Key<Boolean> DECOMPRESS = Key.of("decompress", true);
    public static final Key<@Nullable Checksum> CHECKSUM = Key.of("checksum");
    public static final Key<Boolean> SHOW_SERVER_REASON = Key.of("showServerReason", true);

    private static final long DEFAULT_BUFFER_LIMIT = 100L * 1024 * 1024;
    private static final long LARGEST_ARRAY = Integer.MAX_VALUE - 8;

    private ResponseSettings() {}

    /** The most bytes that a body in memory may have. */
    public static long bufferLimit(Options options) {
        Long limit = options.maxResponseSize();
        return limit == null ? DEFAULT_BUFFER_LIMIT : Math.min(limit, LARGEST_ARRAY);
    }
}
