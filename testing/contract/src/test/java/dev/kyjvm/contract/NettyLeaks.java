package dev.kyjvm.contract;

import io.netty.buffer.ByteBufAllocator;
import io.netty.util.ResourceLeakDetector;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.LauncherSessionListener;

/** Has Netty track every buffer of the whole test run, and fails the run if one was never released. */
public final class NettyLeaks implements LauncherSessionListener {
    private static final String BAIT = "a leak on purpose";

    private final Logger log = Logger.getLogger(ResourceLeakDetector.class.getName());
    private final BlockingQueue<String> reports = new LinkedBlockingQueue<>();

    @Override
    public void launcherSessionOpened(LauncherSession session) {
        ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.PARANOID);
        log.setUseParentHandlers(false);
        log.addHandler(new Handler() {
            @Override
            public void publish(LogRecord record) {
                reports.add(record.getMessage());
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        });
    }

    /** Netty reports a lost buffer only after a collection, at a later allocation. The bait shows when that has been. */
    @Override
    public void launcherSessionClosed(LauncherSession session) {
        String bait = BAIT + " " + System.nanoTime();
        ByteBufAllocator.DEFAULT.buffer().touch(bait);
        for (int tries = 0; reports.stream().noneMatch(report -> report.contains(bait)); tries++) {
            if (tries == 100) {
                throw new AssertionError("Netty's leak detection is not working");
            }
            System.gc();
            ByteBufAllocator.DEFAULT.buffer().release();
        }
        List<String> leaks = new ArrayList<>(reports);
        leaks.removeIf(report -> report.contains(BAIT));
        if (!leaks.isEmpty()) {
            throw new AssertionError(String.join("\n", leaks));
        }
    }
}
