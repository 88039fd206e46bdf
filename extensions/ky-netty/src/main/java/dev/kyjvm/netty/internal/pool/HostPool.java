package dev.kyjvm.netty.internal.pool;

import dev.kyjvm.netty.internal.connect.Destination;
import dev.kyjvm.netty.internal.connect.Dial;
import dev.kyjvm.netty.internal.http.BrokenExchange;
import dev.kyjvm.netty.internal.http.Connection;
import dev.kyjvm.netty.internal.http.NettyExchange;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The connections to one destination, and the exchanges that wait for one. A waiting exchange takes whichever comes
 * first: a new connection, or one that another exchange leaves.
 *
 * <p>Nothing that is called under its lock calls back. Connections and dials only queue work for their event loops.
 */
final class HostPool implements Dial.Listener {
    private final Pool pool;
    private final Destination destination;
    private final Dials dials;
    private final Set<Slot> inService = new HashSet<>();
    private final Set<Slot> retired = new HashSet<>();
    private final Waiters waiting;

    /** The last used is last and is taken first, so that those which are not needed stay idle and expire. */
    private final Deque<Slot> withRoom = new ArrayDeque<>();

    /** While this holds, one new connection may serve all who wait, so they are opened one at a time. */
    private boolean expectsMultiplexing;

    private boolean isRemoved;

    HostPool(Pool pool, Destination destination) {
        this.pool = pool;
        this.destination = destination;
        dials = new Dials(pool, destination, this);
        waiting = new Waiters(dials);
        expectsMultiplexing = destination.mayBeMultiplexed(pool.settings);
    }

    /** False if this pool was empty and has been removed, so that the exchange needs a new one. */
    boolean send(NettyExchange exchange) {
        Slot slot;
        synchronized (this) {
            if (isRemoved) {
                return false;
            }
            slot = take();
            if (slot == null && !pool.isClosed()) {
                Waiters.Waiter waiter = waiting.add(exchange);
                dialAsNeeded();
                waiting.report(waiter);
                return true;
            }
        }
        if (slot == null) {
            exchange.fail(BrokenExchange.engineClosed());
        } else {
            slot.connection.send(exchange, true);
        }
        return true;
    }

    void sendAgain(NettyExchange exchange) {
        pool.send(destination, exchange);
        // It may have been closed while it was in no queue.
        if (exchange.isClosed()) {
            withdraw(exchange);
        }
    }

    synchronized void withdraw(NettyExchange exchange) {
        Dial own = waiting.dialOf(exchange);
        if (waiting.remove(exchange)) {
            if (own != null && dials.size() > waiting.size()) {
                dials.abort(own);
            }
            dials.shrinkTo(waiting.size());
            dials.abortOneThatIsStuck();
            dialAsNeeded();
        }
    }

    @Override
    public synchronized void progressed(Dial dial) {
        waiting.progressed(dial);
    }

    @Override
    public void opened(Dial dial, Connection connection) {
        Slot slot = new Slot(this, connection, pool.limits);
        connection.start(slot);
        synchronized (this) {
            if (!dials.remove(dial)) {
                retire(slot);
                return;
            }
            expectsMultiplexing = connection.isMultiplexed();
            if (!slot.isRetired) {
                inService.add(slot);
                withRoom.add(slot);
            }
            // However short its limits, a new connection carries one exchange. If it is dead already, that one fails.
            if (!waiting.isEmpty()) {
                occupy(slot);
                connection.send(waiting.removeFor(dial).exchange, false);
            }
            serveWaiting();
        }
    }

    @Override
    public void failed(Dial dial, Throwable thrown) {
        List<NettyExchange> failing = new ArrayList<>();
        synchronized (this) {
            if (!dials.remove(dial)) {
                return;
            }
            // Each other dial can still serve one exchange. If nothing else can, a new dial would fail as this did.
            boolean isHopeless = dials.size() == 0 && inService.isEmpty();
            int count = isHopeless ? waiting.size() : Math.min(1, waiting.size() - dials.size());
            while (failing.size() < count) {
                failing.add(waiting.removeFor(dial).exchange);
            }
            dialAsNeeded();
        }
        failing.forEach(exchange -> exchange.failToDial(thrown));
    }

    synchronized void release(Slot slot) {
        boolean hadRoom = slot.hasRoom();
        if (--slot.exchanges == 0) {
            slot.idleSince = System.nanoTime();
            if (slot.isRetired) {
                slot.connection.close();
            }
        }
        updateRoom(slot, hadRoom);
        serveWaiting();
    }

    synchronized void setCapacity(Slot slot, int capacity) {
        boolean hadRoom = slot.hasRoom();
        slot.capacity = capacity;
        slot.knowsCapacity = true;
        updateRoom(slot, hadRoom);
        if (capacity == 0) {
            takeOutOfService(slot);
        }
        serveWaiting();
    }

    synchronized void retire(Slot slot) {
        takeOutOfService(slot);
        dialAsNeeded();
    }

    /** What has dropped one connection in silence, such as a NAT, has probably dropped the idle ones too. */
    synchronized void retireSilent(Slot silent, long since) {
        for (Slot slot : List.copyOf(withRoom)) {
            closeIfIdleSince(slot, since);
        }
        retire(silent);
    }

    synchronized void closeIfIdleSince(Slot slot, long moment) {
        if (slot.exchanges == 0 && slot.idleSince - moment <= 0) {
            takeOutOfService(slot);
        }
    }

    synchronized void remove(Slot closed) {
        retire(closed);
        retired.remove(closed);
    }

    /** Closes what is stale, and returns the idle connections that are left. */
    synchronized List<Slot.Idle> sweep(long now) {
        List<Slot.Idle> idle = new ArrayList<>();
        for (Slot slot : List.copyOf(withRoom)) {
            if (slot.isStale(now)) {
                takeOutOfService(slot);
            } else if (slot.exchanges == 0) {
                idle.add(new Slot.Idle(slot, slot.idleSince));
            }
        }
        dials.shrinkOverdueTo(waiting.size());
        dialAsNeeded();
        if (inService.isEmpty() && retired.isEmpty() && waiting.isEmpty() && dials.size() == 0) {
            isRemoved = true;
            pool.remove(destination, this);
        }
        return idle;
    }

    void close() {
        List<NettyExchange> failing;
        synchronized (this) {
            failing = waiting.removeAll();
            dials.shrinkTo(0);
            List.copyOf(inService).forEach(this::takeOutOfService);
            retired.forEach(slot -> slot.connection.abort(BrokenExchange.engineClosed()));
        }
        failing.forEach(exchange -> exchange.fail(BrokenExchange.engineClosed()));
    }

    private @Nullable Slot take() {
        for (Slot slot = withRoom.peekLast(); slot != null; slot = withRoom.peekLast()) {
            if (!slot.isStale(System.nanoTime())) {
                occupy(slot);
                return slot;
            }
            takeOutOfService(slot);
        }
        return null;
    }

    private void occupy(Slot slot) {
        boolean hadRoom = slot.hasRoom();
        slot.exchanges++;
        updateRoom(slot, hadRoom);
    }

    private void updateRoom(Slot slot, boolean hadRoom) {
        if (hadRoom && !slot.hasRoom()) {
            withRoom.removeLastOccurrence(slot);
        } else if (!hadRoom && slot.hasRoom()) {
            withRoom.add(slot);
        }
    }

    private void takeOutOfService(Slot slot) {
        if (slot.isRetired) {
            return;
        }
        if (slot.hasRoom()) {
            withRoom.remove(slot);
        }
        slot.isRetired = true;
        inService.remove(slot);
        retired.add(slot);
        if (slot.exchanges == 0) {
            slot.connection.close();
        }
    }

    private void serveWaiting() {
        for (Slot slot; !waiting.isEmpty() && (slot = take()) != null; ) {
            Waiters.Waiter next = waiting.removeOldest();
            // Those who have waited together for one HTTP/2 connection all find it new.
            boolean isReused = !slot.connection.isMultiplexed() || slot.openedAt - next.since < 0;
            slot.connection.send(next.exchange, isReused);
        }
        dialAsNeeded();
    }

    private void dialAsNeeded() {
        if (!waiting.isEmpty()) {
            startDials();
        }
        waiting.match(expectsMultiplexing || inService.isEmpty());
    }

    private void startDials() {
        int useful = Math.min(waiting.size(), pool.limits.connectionsPerHost - inService.size());
        if (!expectsMultiplexing) {
            dials.growTo(useful);
        } else if (!dials.hasFresh() && !awaitsCapacity()) {
            dials.growTo(Math.min(useful, dials.size() + 1));
        }
    }

    private boolean awaitsCapacity() {
        long now = System.nanoTime();
        return inService.stream().anyMatch(slot -> !slot.knowsCapacity && now - slot.openedAt < Dials.OVERDUE_NANOS);
    }
}
