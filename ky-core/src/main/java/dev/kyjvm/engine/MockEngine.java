package dev.kyjvm.engine;

import dev.kyjvm.http.Request;
import dev.kyjvm.spi.CacheIdentity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An engine without a network, for tests. Its delays follow the client's scheduler, and so can be virtual. */
public final class MockEngine implements Engine {
    private static final int NEAREST_ROUTES = 3;

    private final @Nullable Function<Request, MockReply> fallback;
    private final List<MockRoute> routes = new CopyOnWriteArrayList<>();
    private final Collection<Request> requests = new ConcurrentLinkedQueue<>();
    private final AtomicInteger openExchanges = new AtomicInteger();

    private MockEngine(@Nullable Function<Request, MockReply> fallback) {
        this.fallback = fallback;
    }

    /** Answers by its routes. Any other request fails with an AssertionError that names the nearest ones. */
    public static MockEngine create() {
        return new MockEngine(null);
    }

    /** Answers with what the function gives, where no route does. */
    public static MockEngine create(Function<Request, MockReply> server) {
        return new MockEngine(server);
    }

    /** Answers with these replies in order; the last repeats. */
    public static MockEngine of(MockReply first, MockReply... rest) {
        Supplier<MockReply> replies = sequence(first, rest);
        return create(request -> replies.get());
    }

    /** Adds a route for a whole path, such as {@code /users/:id}, with replies in order. A later route wins. */
    public MockEngine on(String method, String path, MockReply first, MockReply... rest) {
        Supplier<MockReply> replies = sequence(first, rest);
        return on(method, path, (request, params) -> replies.get());
    }

    /** The handler is given the request and the path's parameters. */
    public MockEngine on(String method, String path, BiFunction<Request, Map<String, String>, MockReply> handler) {
        routes.add(0, new MockRoute(method, path, handler));
        return this;
    }

    /** Every request so far, with its body as it was sent. */
    public List<Request> requests() {
        return Collections.unmodifiableList(new ArrayList<>(requests));
    }

    /** Those that match this method and path template. */
    public List<Request> requests(String method, String path) {
        MockRoute route = new MockRoute(method, path, (request, params) -> answer(request));
        return requests.stream().filter(request -> route.match(request) != null).collect(Collectors.toList());
    }

    public void clearRequests() {
        requests.clear();
    }

    /** How many exchanges are in flight. */
    public int openExchanges() {
        return openExchanges.get();
    }

    @Override
    public Exchange open(EngineRequest request) {
        openExchanges.incrementAndGet();
        MockExchange exchange = new MockExchange(request, openExchanges::decrementAndGet);
        exchange.start(this::answer);
        return exchange;
    }

    @Override
    public CacheIdentity cacheIdentity() {
        return CacheIdentity.NEUTRAL;
    }

    private MockReply answer(Request request) {
        requests.add(request);
        for (MockRoute route : routes) {
            Map<String, String> params = route.match(request);
            if (params != null) {
                return route.handler.apply(request, params);
            }
        }
        if (fallback != null) {
            return fallback.apply(request);
        }
        throw new AssertionError("No route for " + request + "; the nearest are "
                + routes.stream()
                        .sorted(Comparator.comparingInt(route -> route.distance(request)))
                        .limit(NEAREST_ROUTES)
                        .collect(Collectors.toList()));
    }

    private static Supplier<MockReply> sequence(MockReply first, MockReply... rest) {
        List<MockReply> replies = new ArrayList<>(Arrays.asList(rest));
        replies.add(0, first);
        AtomicInteger next = new AtomicInteger();
        return () -> replies.get(next.getAndUpdate(index -> Math.min(index + 1, replies.size() - 1)));
    }
}
