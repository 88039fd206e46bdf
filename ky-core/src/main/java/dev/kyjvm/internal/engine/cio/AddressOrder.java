package dev.kyjvm.internal.engine.cio;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.internal.collections.Recent;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The order in which the addresses of a host are tried. CIO by itself knows only the first. */
final class AddressOrder {
    private static final int MOST_ORIGINS = 4096;
    private static final Duration TIME_FOR_AN_ADDRESS = Duration.ofSeconds(2);

    private final Recent<List<?>, InetAddress> substitutes = new Recent<>(MOST_ORIGINS);

    /** How long an address may stay silent, so that each gets a turn within the connect timeout. */
    static Duration timeForEach(int addresses, @Nullable Duration connectTimeout) {
        Duration share = connectTimeout == null ? TIME_FOR_AN_ADDRESS : connectTimeout.dividedBy(addresses);
        // Ktor takes whole milliseconds, and refuses zero.
        return share.compareTo(TIME_FOR_AN_ADDRESS) < 0 ? share.plusMillis(1) : TIME_FOR_AN_ADDRESS;
    }

    /**
     * One that has stood in for a dead address leads. The others keep the resolver's order, but alternate between IPv4
     * and IPv6, since one kind may be broken.
     */
    List<InetAddress> of(EngineRequest request, List<InetAddress> found) {
        Deque<InetAddress> sameKind = new ArrayDeque<>();
        Deque<InetAddress> otherKind = new ArrayDeque<>();
        for (InetAddress address : new LinkedHashSet<>(found)) {
            (address.getClass() == found.get(0).getClass() ? sameKind : otherKind).add(address);
        }
        List<InetAddress> order = new ArrayList<>();
        while (!sameKind.isEmpty() || !otherKind.isEmpty()) {
            for (Deque<InetAddress> kind : Arrays.asList(sameKind, otherKind)) {
                if (!kind.isEmpty()) {
                    order.add(kind.remove());
                }
            }
        }
        InetAddress last = substitutes.get(keyOf(request));
        if (last != null && order.remove(last)) {
            order.add(0, last);
        }
        return order;
    }

    void reachedInstead(EngineRequest request, InetAddress address) {
        substitutes.put(keyOf(request), address);
    }

    private static List<?> keyOf(EngineRequest request) {
        return Arrays.asList(request.url().origin(), request.dns());
    }
}
