package dev.kyjvm.internal.options;

import dev.kyjvm.CallListener;
import dev.kyjvm.CancelSignal;
import dev.kyjvm.ContextCarrier;
import dev.kyjvm.Key;
import dev.kyjvm.KyException;
import dev.kyjvm.engine.Scheduler;
import java.time.Clock;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The options that concern a call as a whole. */
public final class CallSettings {
    public static final Key<Clock> CLOCK = Key.of("clock", Clock.systemUTC());
    public static final Key<@Nullable Scheduler> SCHEDULER = Key.of("scheduler");
    public static final Key<@Nullable CancelSignal> CANCEL_SIGNAL = Key.of("cancelSignal");
    public static final Key<List<ContextCarrier>> CARRIERS = Key.of("carriers", Collections.emptyList());
    public static final Key<Map<String, Object>> CONTEXT = Key.of("context", Collections.emptyMap());
    public static final Key<List<CallListener>> LISTENERS = Key.of("listeners", Collections.emptyList());
    public static final Key<@Nullable Function<KyException, ? extends RuntimeException>> ERROR_MAPPER =
            Key.of("errorMapper");

    /** The keys that users have set values under. */
    public static final Key<List<Key<?>>> USERS_KEYS = Key.of("keys", Collections.emptyList());

    private CallSettings() {}
}
