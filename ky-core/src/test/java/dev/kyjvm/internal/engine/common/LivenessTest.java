package dev.kyjvm.internal.engine.common;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class LivenessTest {
    private long nanos;
    private int alarms;
    private final Liveness connection = new Liveness(() -> nanos);

    @Test
    void aTimeoutCountsOnlyIfNothingWasHeardDuringIt() {
        Liveness.Waiter slow = startCall();
        Liveness.Waiter quick = startCall();
        pass(10);
        quick.heard();
        slow.timedOut();
        assertEquals(0, alarms);

        startCall().timedOut();
        assertEquals(1, alarms);
    }

    @Test
    void aCallThatIsNotWaitingSaysNothing() {
        Liveness.Waiter reader = startCall();
        reader.heard();
        pass(60_000);
        reader.timedOut();
        assertEquals(0, alarms);
    }

    @Test
    void cancellationsCountAfterThreeSecondsWithoutAnAnswer() {
        cancelAfter(60_000);
        assertEquals(0, alarms);
        startCall().heard();

        for (int i = 0; i < 5; i++) {
            cancelAfter(500);
        }
        assertEquals(0, alarms);
        cancelAfter(500);
        assertEquals(1, alarms);
    }

    private void cancelAfter(long millis) {
        Liveness.Waiter call = startCall();
        pass(millis);
        call.closed();
    }

    private Liveness.Waiter startCall() {
        pass(1);
        return connection.waiter(() -> alarms++);
    }

    private void pass(long millis) {
        nanos += TimeUnit.MILLISECONDS.toNanos(millis);
    }
}
