package dev.kyjvm.internal.engine.cio;

import dev.kyjvm.http.Url;
import dev.kyjvm.internal.collections.Recent;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;

/** The order in which the addresses of a host are tried. CIO by itself knows only the first. */
final class AddressOrder {
    private static final int MOST_ORIGINS = 4096;

    private final Recent<String, InetAddress> lastReached = new Recent<>(MOST_ORIGINS);

    /**
     * The one that was reached last leads. The others alternate between IPv4 and IPv6, since one kind may be broken.
     */
    List<InetAddress> of(Url url, List<InetAddress> found) {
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
        InetAddress last = lastReached.get(url.origin());
        if (last != null && order.remove(last)) {
            order.add(0, last);
        }
        return order;
    }

    void reached(Url url, InetAddress address) {
        lastReached.put(url.origin(), address);
    }
}
