package dev.kyjvm.internal.read.websocket;

import dev.kyjvm.Key;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options of WebSockets. */
public final class WebSocketSettings {
    public static final Key<List<String>> SUBPROTOCOLS = Key.of("subprotocols", Collections.emptyList());

    /** Null is never. The default stays below the minute after which nginx and most load balancers drop a silent one. */
    public static final Key<@Nullable Duration> PING_INTERVAL =
            Key.<@Nullable Duration>of("pingInterval", Duration.ofSeconds(20));

    public static final Key<Integer> MAX_MESSAGE_SIZE = Key.of("maxMessageSize", 16 * 1024 * 1024);

    private WebSocketSettings() {}
}
