package dev.kyjvm.internal.pipeline;

import dev.kyjvm.engine.Scheduler;
import dev.kyjvm.internal.body.Workers;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The default scheduler: one daemon thread for every client, which ends when idle. */
public final class RealTime implements Scheduler {
    public static final Scheduler INSTANCE = new RealTime();
    private static final Duration LONGEST = Duration.ofNanos(Long.MAX_VALUE);

    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, Workers.daemons("ky-timer"));

    private RealTime() {
        timer.setRemoveOnCancelPolicy(true);
        timer.setKeepAliveTime(1, TimeUnit.MINUTES);
        timer.allowCoreThreadTimeOut(true);
    }

    @Override
    public Ticket schedule(Duration delay, Runnable task) {
        long nanos = delay.compareTo(LONGEST) > 0 ? Long.MAX_VALUE : delay.toNanos();
        Future<?> waiting = timer.schedule(task, nanos, TimeUnit.NANOSECONDS);
        return () -> waiting.cancel(false);
    }
}
