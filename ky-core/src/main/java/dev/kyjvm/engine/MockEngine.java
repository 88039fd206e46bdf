package dev.kyjvm.engine;

import dev.kyjvm.http.Request;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** An engine without a network, for tests. Its delays follow the client's scheduler, and so can be virtual. */
public final class MockEngine implements Engine {
    private final Function<Request, MockReply> server;
    private final List<Request> requests = new CopyOnWriteArrayList<>();
    private final AtomicInteger openExchanges = new AtomicInteger();

    private MockEngine(Function<Request, MockReply> server) {
        this.server = server;
    }

    /** Answers each request with what the function gives. */
    public static MockEngine create(Function<Request, MockReply> server) {
        return new MockEngine(server);
    }

    /** Answers with these replies in order; the last repeats. */
    public static MockEngine of(MockReply first, MockReply... rest) {
        List<MockReply> replies = new ArrayList<>(Arrays.asList(rest));
        replies.add(0, first);
        AtomicInteger next = new AtomicInteger();
        return create(request -> replies.get(next.getAndUpdate(index -> Math.min(index + 1, replies.size() - 1))));
    }

    /** Every request so far, with its body as it was sent. */
    public List<Request> requests() {
        return Collections.unmodifiableList(new ArrayList<>(requests));
    }

    /** How many exchanges are in flight. */
    public int openExchanges() {
        return openExchanges.get();
    }

    @Override
    public Exchange open(EngineRequest request) {
        openExchanges.incrementAndGet();
        MockExchange exchange = new MockExchange(openExchanges::decrementAndGet);
        exchange.start(request, received -> {
            requests.add(received);
            return server.apply(received);
        });
        return exchange;
    }
}
