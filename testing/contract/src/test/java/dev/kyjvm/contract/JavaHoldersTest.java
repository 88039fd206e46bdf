package dev.kyjvm.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.HttpStatusException;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.interop.KyHolder;
import dev.kyjvm.interop.QueryFunction;
import dev.kyjvm.interop.RequestStateHolder;
import dev.kyjvm.interop.RequestStateHolder.State;
import dev.kyjvm.testing.Reply;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class JavaHoldersTest extends OnEachEngine {
    @Test
    void aNewRequestClosesTheOldOnesConnectionAndAFailureKeepsTheData() throws Exception {
        serve(Reply.stall(), Reply.ok("new").header("Connection", "close"), Reply.status(404));
        RequestStateHolder<String, String> search =
                RequestStateHolder.onDemand(word -> api.get(word).text());
        CompletableFuture<State<String>> old = search.fetch("a");
        server.awaitRequests(1);
        assertEquals(new State<>("new", null, false, false), search.fetch("ab").join());
        assertTrue(old.join().aborted());
        server.awaitClientClose();

        State<String> failed = search.refetch().join();
        assertInstanceOf(HttpStatusException.class, failed.error());
        assertEquals("new", failed.data());
        assertEquals("/ab", server.received().get(2).target());
    }

    @Test
    void aStreamShowsItsItemsAsTheyArrive() throws Exception {
        Semaphore mayGoOn = new Semaphore(0);
        serve(Reply.chunked("", out -> {
            out.write("a\n".getBytes(UTF_8));
            mayGoOn.acquire();
            out.write("b\n".getBytes(UTF_8));
        }));
        BlockingQueue<State<List<String>>> states = new LinkedBlockingQueue<>();
        RequestStateHolder.ofItems(() -> api.get("x").lines()).listen(Runnable::run, states::add);
        State<List<String>> state = states.take();
        while (state.data() == null) {
            state = states.take();
        }
        assertEquals(new State<>(List.of("a"), null, true, false), state);
        mayGoOn.release();
        while (state.loading()) {
            state = states.take();
        }
        assertEquals(new State<>(List.of("a", "b"), null, false, false), state);
    }

    @Test
    void closingEndsAStream() throws Exception {
        serve(Reply.stall());
        var holder = RequestStateHolder.ofItems(() -> api.get("x").lines());
        server.awaitRequests(1);
        holder.close();
        server.awaitClientClose();
        assertTrue(holder.state().aborted());
    }

    @Test
    void aQueryGoesThroughTheHeldClient() {
        serve(Reply.json("7"));
        KyHolder session = KyHolder.of(api);
        session.update(o -> o.secretHeader("Authorization", "Bearer new"));
        List<?> key = List.of("users", "a/b", Map.of("page", 1));
        assertEquals(7, query(session.client(), key));
        session.reset();
        assertEquals(7, query(session.client(), key));
        assertEquals("/users/a%2Fb?page=1", server.received().get(0).target());
        assertEquals(Arrays.asList("Bearer new", null), sentTokens());
    }

    private static int query(Ky client, List<?> key) {
        return QueryFunction.of(client, Integer.class).apply(key).join();
    }
}
