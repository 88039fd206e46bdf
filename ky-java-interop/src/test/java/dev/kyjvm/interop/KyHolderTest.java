package dev.kyjvm.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.kyjvm.testing.Received;
import dev.kyjvm.testing.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class KyHolderTest extends Served {
    @Test
    void updatesAddUpUntilAResetAndRepeatNothingOfTheBase() throws Exception {
        serve(Reply.ok(""));
        AtomicInteger hookRuns = new AtomicInteger();
        KyHolder session = KyHolder.of(api.extend(o -> o.searchParam("base", 1).beforeRequest((request, call) -> {
            hookRuns.incrementAndGet();
            return request;
        })));
        session.update(o -> o.header("X-A", "a"));
        session.update(o -> o.searchParam("page", 2));
        assertThrows(
                IllegalArgumentException.class,
                () -> session.update(o -> o.header("X-A", "half done").maxResponseSize(-1)));
        session.update(o -> o.header("X-B", "b"));

        Received updated = sent(session.client().get("x"));
        assertEquals("/x?base=1&page=2", updated.target());
        assertEquals("ab", updated.header("X-A") + updated.header("X-B"));
        assertEquals(1, hookRuns.get());
        session.reset();
        assertNull(sent(session.client().get("x")).header("X-A"));
    }

    @Test
    void aListenerGetsTheCurrentClientAndEachNewOne() throws Exception {
        serve(Reply.ok(""));
        KyHolder session = KyHolder.of(api);
        List<String> targets = new ArrayList<>();
        try (Registration unused = session.listen(
                Runnable::run, client -> targets.add(sent(client.get("x")).target()))) {
            session.update(o -> o.searchParam("a", 1));
            session.reset();
        }
        session.update(o -> o.searchParam("b", 1));
        assertEquals(List.of("/x", "/x?a=1", "/x"), targets);
    }

    @Test
    void aChangeInsideAnUpdateIsRefused() throws Exception {
        serve(Reply.ok(""));
        KyHolder session = KyHolder.of(api);
        assertThrows(
                IllegalStateException.class, () -> session.update(o -> session.update(p -> p.searchParam("a", 1))));
        assertThrows(IllegalStateException.class, () -> session.update(o -> session.reset()));
        session.update(o -> o.searchParam("b", 1));
        assertEquals("/x?b=1", sent(session.client().get("x")).target());
    }
}
