package dev.kyjvm.netty.internal.pool;

import dev.kyjvm.netty.internal.http.Connection;
import dev.kyjvm.netty.internal.http.NettyExchange;
import java.util.concurrent.ThreadLocalRandom;

/** What a host's pool knows of one connection. That pool's lock guards the fields. */
final class Slot implements Connection.Owner {
    final Connection connection;
    final long openedAt = System.nanoTime();

    int exchanges;
    int capacity = 1;
    boolean knowsCapacity;
    boolean isRetired;
    long idleSince = openedAt;

    private final HostPool host;
    private final long ageLimit;
    private volatile long idleLimit;

    /** A connection that was unused at a sweep. */
    record Idle(Slot slot, long since) {
        void close() {
            slot.host.closeIfIdleSince(slot, since);
        }
    }

    Slot(HostPool host, Connection connection, PoolLimits limits) {
        this.host = host;
        this.connection = connection;
        knowsCapacity = !connection.isMultiplexed();
        idleLimit = limits.idleTime;
        // Up to a tenth less, so that connections which were opened together are not replaced together.
        ageLimit = limits.age - ThreadLocalRandom.current().nextLong(limits.age / 10 + 1);
    }

    boolean hasRoom() {
        return !isRetired && exchanges < capacity;
    }

    boolean isStale(long now) {
        return now - openedAt >= ageLimit || (exchanges == 0 && now - idleSince >= idleLimit);
    }

    @Override
    public void release() {
        host.release(this);
    }

    @Override
    public void retire() {
        host.retire(this);
    }

    @Override
    public void redirect(NettyExchange exchange) {
        host.sendAgain(exchange);
    }

    @Override
    public void setCapacity(int allowed) {
        host.setCapacity(this, allowed);
    }

    @Override
    public void limitIdleTime(long nanos) {
        idleLimit = Math.min(idleLimit, nanos);
    }

    @Override
    public void wentSilent(long since) {
        host.retireSilent(this, since);
    }

    @Override
    public void closed() {
        host.remove(this);
    }
}
