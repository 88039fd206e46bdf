package dev.kyjvm.internal.feature.hedge;

import dev.kyjvm.Key;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The settings of the hedge. */
public final class HedgeSettings {
    public static final Key<@Nullable Duration> DELAY = Key.of("hedgeDelay");
    public static final Key<Integer> EXTRA_REQUESTS = Key.of("hedges", 0);

    private HedgeSettings() {}
}
