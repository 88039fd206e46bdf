package dev.kyjvm.netty.internal.pool;

import dev.kyjvm.netty.internal.connect.Dial;
import dev.kyjvm.netty.internal.http.NettyExchange;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The exchanges that wait for a connection to one host, in order of arrival, and what their traces are told. Each dial
 * belongs to one of them, which sees its phases. The others all see one shared dial, or else the queue. The host pool's
 * lock guards it.
 */
final class Waiters {
    private final Dials dials;
    private final Map<NettyExchange, Waiter> all = new LinkedHashMap<>();
    private final Map<Dial, Waiter> owners = new HashMap<>();
    private @Nullable Dial shared;

    static final class Waiter {
        final NettyExchange exchange;
        final long since = System.nanoTime();

        private @Nullable Dial own;

        private Waiter(NettyExchange exchange) {
            this.exchange = exchange;
        }
    }

    Waiters(Dials dials) {
        this.dials = dials;
    }

    int size() {
        return all.size();
    }

    boolean isEmpty() {
        return all.isEmpty();
    }

    /** It is told nothing before {@link #report}, since it may be about to get a dial. */
    Waiter add(NettyExchange exchange) {
        Waiter waiter = new Waiter(exchange);
        all.put(exchange, waiter);
        return waiter;
    }

    /** False if it was not waiting. */
    boolean remove(NettyExchange exchange) {
        Waiter waiter = all.remove(exchange);
        if (waiter != null && waiter.own != null) {
            owners.remove(waiter.own);
        }
        return waiter != null;
    }

    Waiter removeOldest() {
        Waiter oldest = all.values().iterator().next();
        remove(oldest.exchange);
        return oldest;
    }

    /** The one that has seen this dial's phases, or else the oldest. */
    Waiter removeFor(Dial ended) {
        Waiter owner = owners.get(ended);
        if (owner == null) {
            return removeOldest();
        }
        remove(owner.exchange);
        return owner;
    }

    List<NettyExchange> removeAll() {
        List<NettyExchange> removed = List.copyOf(all.keySet());
        all.clear();
        owners.clear();
        return removed;
    }

    @Nullable
    Dial dialOf(NettyExchange exchange) {
        Waiter waiter = all.get(exchange);
        return waiter == null ? null : waiter.own;
    }

    /**
     * For after any change to the dials or to those who wait.
     *
     * @param sharesDial whether those without a dial depend on another's, and not on a connection that becomes free
     */
    void match(boolean sharesDial) {
        if (all.isEmpty() && shared == null && !dials.hasEnded()) {
            return;
        }
        boolean isSharedOver = false;
        List<Waiter> bereft = new ArrayList<>();
        for (Dial ended; (ended = dials.nextEnded()) != null; ) {
            Waiter owner = owners.remove(ended);
            if (owner != null) {
                owner.own = null;
                bereft.add(owner);
            }
            isSharedOver |= ended.equals(shared);
        }
        handOutSpareDials();
        Dial before = shared;
        if (!sharesDial || shared == null || isSharedOver) {
            shared = sharesDial ? dials.newest() : null;
        }
        if (Objects.equals(shared, before)) {
            bereft.forEach(this::report);
        } else {
            reportToThoseWithoutADial();
        }
    }

    void progressed(Dial dial) {
        Waiter owner = owners.get(dial);
        if (owner != null) {
            report(owner);
        }
        if (dial.equals(shared)) {
            reportToThoseWithoutADial();
        }
    }

    void report(Waiter waiter) {
        Dial seen = waiter.own == null ? shared : waiter.own;
        if (seen == null) {
            waiter.exchange.trace().queued();
        } else {
            seen.reportTo(waiter.exchange.trace());
        }
    }

    private void handOutSpareDials() {
        if (owners.size() >= Math.min(dials.size(), all.size())) {
            return;
        }
        Iterator<Dial> spare = dials.oldestFirst().stream()
                .filter(dial -> !owners.containsKey(dial))
                .toList()
                .iterator();
        for (Iterator<Waiter> waiters = all.values().iterator(); spare.hasNext() && waiters.hasNext(); ) {
            Waiter waiter = waiters.next();
            if (waiter.own == null) {
                waiter.own = spare.next();
                owners.put(waiter.own, waiter);
                report(waiter);
            }
        }
    }

    private void reportToThoseWithoutADial() {
        for (Waiter waiter : all.values()) {
            if (waiter.own == null) {
                report(waiter);
            }
        }
    }
}
