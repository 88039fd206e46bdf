package dev.kyjvm.internal.access;

import dev.kyjvm.http.Timings;
import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** What is known of the hop that brought a response. A streamed body adds its timing when it ends. */
public interface HopFacts {
    @Nullable
    SocketAddress address();

    @Nullable
    String protocol();

    Timings timings(TimingsFactory factory);
}
