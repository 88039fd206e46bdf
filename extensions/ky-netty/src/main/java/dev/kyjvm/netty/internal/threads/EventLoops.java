package dev.kyjvm.netty.internal.threads;

import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.EventExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Event loops, with the kind of channel that they take. All engines share the library's own, which run only while an
 * engine has connections. So a client that nobody closes leaves no thread behind.
 */
public record EventLoops(EventLoopGroup group, Transport transport) {
    private static @Nullable EventLoops shared;
    private static int borrowers;

    /** It blocks. Null gives the shared loops. */
    public static EventLoops borrow(@Nullable EventLoopGroup usersGroup) {
        return usersGroup == null ? borrowShared() : new EventLoops(usersGroup, Transport.of(usersGroup));
    }

    /** Once for each time that they were borrowed. */
    public void giveBack() {
        synchronized (EventLoops.class) {
            if (equals(shared) && --borrowers == 0) {
                shutDown();
            }
        }
    }

    /** An OutOfMemoryError ends a loop for good, and the application may well outlive that. */
    public boolean hasLostALoop() {
        for (EventExecutor loop : group) {
            if (loop.isShuttingDown()) {
                return true;
            }
        }
        return false;
    }

    private static synchronized EventLoops borrowShared() {
        if (shared != null && shared.hasLostALoop()) {
            shared.shutDown();
        }
        EventLoops loops = shared;
        if (loops == null) {
            Transport transport = Transport.best();
            loops = new EventLoops(transport.newLoops(), transport);
            // A loop starts with its first task, on whichever thread gives it that.
            loops.group.forEach(loop -> loop.execute(() -> {}));
            shared = loops;
        }
        borrowers++;
        return loops;
    }

    private void shutDown() {
        shared = null;
        borrowers = 0;
        // The quiet period lets connections finish closing.
        var unused = group.shutdownGracefully(1, 5, TimeUnit.SECONDS);
    }
}
