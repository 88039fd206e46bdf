package dev.kyjvm.netty.internal.pool;

import java.time.Duration;

/** The limits of a pool, with times in nanoseconds. */
public final class PoolLimits {
    /** Long enough to mean never, and short enough to be added to a nanoTime. */
    private static final Duration LONGEST = Duration.ofDays(36_500);

    final int connectionsPerHost;
    final int idleConnections;
    final long idleTime;
    final long age;

    public PoolLimits(int connectionsPerHost, int idleConnections, Duration idleTime, Duration age) {
        this.connectionsPerHost = connectionsPerHost;
        this.idleConnections = idleConnections;
        this.idleTime = nanos(idleTime);
        this.age = nanos(age);
    }

    private static long nanos(Duration time) {
        return (time.compareTo(LONGEST) > 0 ? LONGEST : time).toNanos();
    }
}
