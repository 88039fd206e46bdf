package dev.kyjvm.internal.jackson.choice;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class MadeAheadTest {
    private final AtomicInteger tries = new AtomicInteger();

    @Test
    void theWorkersValueIsKept() {
        MadeAhead<Integer> value = new MadeAhead<>(tries::incrementAndGet);
        value.startOn(Runnable::run);
        assertEquals(1, tries.get());
        assertEquals(1, value.get());
    }

    @Test
    void aWorkerThatHasNotStartedIsNotAwaited() {
        List<Runnable> queued = new ArrayList<>();
        MadeAhead<Integer> value = new MadeAhead<>(tries::incrementAndGet);
        value.startOn(queued::add);
        assertEquals(1, value.get());
        queued.forEach(Runnable::run);
        assertEquals(1, tries.get());
    }

    @Test
    void theWorkersLinkageErrorReachesTheFirstCaller() {
        LinkageError reason = new NoSuchMethodError("the reason");
        MadeAhead<Integer> value = new MadeAhead<>(() -> {
            throw tries.incrementAndGet() == 1 ? reason : new NoClassDefFoundError("Could not initialize class");
        });
        value.startOn(Runnable::run);
        assertSame(reason, assertThrows(LinkageError.class, value::get));
        assertThrows(NoClassDefFoundError.class, value::get);
    }
}
