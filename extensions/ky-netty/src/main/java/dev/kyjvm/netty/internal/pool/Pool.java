package dev.kyjvm.netty.internal.pool;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.netty.internal.connect.ConnectSettings;
import dev.kyjvm.netty.internal.connect.Destination;
import dev.kyjvm.netty.internal.http.NettyExchange;
import dev.kyjvm.netty.internal.threads.EventLoops;
import io.netty.channel.EventLoopGroup;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The connections of one engine. While it has any, it holds event loops, and sweeps out the stale ones each second. */
public final class Pool {
    private static final long SWEEP_NANOS = TimeUnit.SECONDS.toNanos(1);

    final PoolLimits limits;
    final ConnectSettings settings;

    private final @Nullable EventLoopGroup usersLoops;
    private final Map<Destination, HostPool> hosts = new ConcurrentHashMap<>();
    private @Nullable EventLoops loops;
    private volatile boolean isClosed;

    public Pool(PoolLimits limits, ConnectSettings settings, @Nullable EventLoopGroup usersLoops) {
        this.limits = limits;
        this.settings = settings;
        this.usersLoops = usersLoops;
    }

    public Exchange open(EngineRequest request) {
        if (isClosed) {
            throw new IllegalStateException("This engine is closed: create a new one");
        }
        Destination destination = Destination.of(request, settings);
        NettyExchange exchange = new NettyExchange(request, closed -> withdraw(destination, closed));
        send(destination, exchange);
        return exchange;
    }

    public void close() {
        isClosed = true;
        hosts.values().forEach(HostPool::close);
    }

    void send(Destination destination, NettyExchange exchange) {
        HostPool host = hosts.get(destination);
        while (host == null || !host.send(exchange)) {
            host = hosts.computeIfAbsent(destination, key -> new HostPool(this, key));
        }
    }

    boolean isClosed() {
        return isClosed;
    }

    void remove(Destination destination, HostPool host) {
        hosts.remove(destination, host);
    }

    /** It blocks. The loops are held for as long as there are hosts. */
    synchronized EventLoops loops() {
        if (loops == null || (usersLoops == null && loops.hasLostALoop())) {
            loops = EventLoops.borrow(usersLoops);
            scheduleSweep(loops);
        }
        return loops;
    }

    private void withdraw(Destination destination, NettyExchange exchange) {
        HostPool host = hosts.get(destination);
        if (host != null) {
            host.withdraw(exchange);
        }
    }

    private void scheduleSweep(EventLoops running) {
        var unused = running.group().schedule(() -> sweep(running), SWEEP_NANOS, TimeUnit.NANOSECONDS);
    }

    private void sweep(EventLoops running) {
        try {
            long now = System.nanoTime();
            List<Slot.Idle> idle = new ArrayList<>();
            hosts.values().forEach(host -> idle.addAll(host.sweep(now)));
            closeSurplus(idle, now);
        } finally {
            sweepAgainOrStop(running);
        }
    }

    /** A busy host has many connections that are idle for a moment, and those are no surplus. */
    private void closeSurplus(List<Slot.Idle> idle, long now) {
        int surplus = idle.size() - limits.idleConnections;
        if (surplus > 0) {
            idle.removeIf(candidate -> now - candidate.since() < SWEEP_NANOS);
            idle.sort(Comparator.comparingLong(candidate -> candidate.since() - now));
            idle.stream().limit(surplus).forEach(Slot.Idle::close);
        }
    }

    private synchronized void sweepAgainOrStop(EventLoops running) {
        if (!running.equals(loops)) {
            return;
        }
        if (hosts.isEmpty()) {
            loops = null;
            running.giveBack();
        } else {
            scheduleSweep(running);
        }
    }
}
