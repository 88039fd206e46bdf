package dev.kyjvm.internal.threads;

import java.util.Arrays;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Lets a timeout or cancellation interrupt the user's code on the user's own thread. When that code has returned, our
 * interrupt is cleared, and anyone else's is still set.
 */
public final class Interruption {
    private static final ThreadLocal<@Nullable Interruption> INNERMOST = new ThreadLocal<>();
    private static final int MOST_CAUSES = 16;

    private final Thread thread = Thread.currentThread();
    private final @Nullable Interruption outer = INNERMOST.get();

    /** Nested runs share this, since their thread has only one interrupt flag. */
    private final FlagState flag = outer == null ? new FlagState() : outer.flag;

    private boolean fired;
    private boolean ended;

    private static final class FlagState {
        int timesSetByUs;
        boolean wasSetByOthers;
    }

    /** Interrupts the code, unless it has returned. Any thread may call this. */
    public void fire() {
        synchronized (flag) {
            if (ended || fired) {
                return;
            }
            if (flag.timesSetByUs == 0) {
                flag.wasSetByOthers = thread.isInterrupted();
            }
            fired = true;
            flag.timesSetByUs++;
            thread.interrupt();
        }
    }

    /** Runs the code, on the thread that made this object. */
    public <T extends @Nullable Object> T run(Callable<T> code) throws Exception {
        INNERMOST.set(this);
        boolean consumedInterrupt = false;
        try {
            return code.call();
        } catch (Throwable failure) {
            consumedInterrupt = wasInterruptedInRun(failure);
            throw failure;
        } finally {
            INNERMOST.set(outer);
            end(consumedInterrupt);
        }
    }

    private void end(boolean consumedInterrupt) {
        synchronized (flag) {
            ended = true;
            if (fired) {
                flag.timesSetByUs--;
                var unused = Thread.interrupted();
            }
            boolean staysSet = fired ? flag.timesSetByUs > 0 || flag.wasSetByOthers : consumedInterrupt;
            if (staysSet) {
                thread.interrupt();
            }
        }
    }

    /**
     * Whether the failure stems from an InterruptedException that was thrown inside {@link #run}. Code that wraps one
     * often forgets to set the flag again.
     */
    private static boolean wasInterruptedInRun(Throwable failure) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < MOST_CAUSES; depth++) {
            if (cause instanceof InterruptedException) {
                return Arrays.stream(cause.getStackTrace())
                        .anyMatch(frame -> frame.getClassName().equals(Interruption.class.getName()));
            }
            cause = cause.getCause();
        }
        return false;
    }
}
