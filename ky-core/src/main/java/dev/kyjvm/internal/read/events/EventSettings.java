package dev.kyjvm.internal.read.events;

import dev.kyjvm.Key;
import java.time.Duration;
import java.util.Collections;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The options of event streams. */
public final class EventSettings {
    public static final Key<@Nullable String> END_MARKER = Key.of("endMarker");
    public static final Key<Set<String>> EVENT_TYPES = Key.of("eventTypes", Collections.emptySet());
    public static final Key<@Nullable Duration> IDLE_TIMEOUT = Key.of("idleTimeout");
    public static final Key<@Nullable Boolean> RECONNECT = Key.of("reconnect");
    public static final Key<Integer> MAX_RECONNECTS = Key.of("maxReconnects", 10);

    private EventSettings() {}
}
