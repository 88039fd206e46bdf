package dev.kyjvm.internal.feature.timeout;

import dev.kyjvm.Key;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The time limits of an attempt and of a call. Null is no limit. */
public final class TimeoutSettings {
    public static final Key<@Nullable Duration> TIMEOUT = Key.<@Nullable Duration>of("timeout", Duration.ofSeconds(10));
    public static final Key<@Nullable Duration> TOTAL_TIMEOUT = Key.of("totalTimeout");
    public static final Key<@Nullable Duration> CONNECT_TIMEOUT = Key.of("connectTimeout");

    private TimeoutSettings() {}
}
