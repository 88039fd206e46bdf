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

/**
 * An engine for tests, which answers without a network. Hooks, retries and JSON run as they do in production.
 *
 * <pre>{@code
 * MockEngine server = MockEngine.create()
 *         .on("GET", "/users/:id", (request, params) -> MockReply.text("user " + params.get("id")))
 *         .on("POST", "/users", MockReply.status(503), MockReply.status(201));
 * Ky api = Ky.create(o -> o.baseUrl("https://users.test/").engine(server));
 * }</pre>
 *
 * <p>It is thread-safe. Its delays go through the client's {@link Scheduler}, so they can run in virtual time.
 */
public final class MockEngine implements Engine {
    private static final int NEAREST_ROUTES = 3;

    private final @Nullable Function<Request, MockReply> fallback;
    private final List<MockRoute> routes = new CopyOnWriteArrayList<>();
    private final Collection<Request> requests = new ConcurrentLinkedQueue<>();
    private final AtomicInteger openExchanges = new AtomicInteger();

    private MockEngine(@Nullable Function<Request, MockReply> fallback) {
        this.fallback = fallback;
    }

    /**
     * Creates an engine that answers by the routes that {@code on} adds. A request that matches no route fails with an
     * {@code AssertionError}, which names the nearest routes.
     */
    public static MockEngine create() {
        return new MockEngine(null);
    }

    /** Creates an engine that asks this function for the reply to each request that matches no route. */
    public static MockEngine create(Function<Request, MockReply> server) {
        return new MockEngine(server);
    }

    /** Creates an engine that gives these replies in order, to requests for any URL. The last reply repeats. */
    public static MockEngine of(MockReply first, MockReply... rest) {
        Supplier<MockReply> replies = sequence(first, rest);
        return create(request -> replies.get());
    }

    /**
     * Adds a route that gives these replies in order. The last reply repeats.
     *
     * <p>The path must match a request's whole path. A segment such as {@code :id} or {@code {id}} matches any one
     * segment. The host and the query are ignored. If several routes match, the one that was added last answers.
     *
     * @return this engine
     * @throws IllegalArgumentException if the path has a scheme or a query
     */
    public MockEngine on(String method, String path, MockReply first, MockReply... rest) {
        Supplier<MockReply> replies = sequence(first, rest);
        return on(method, path, (request, params) -> replies.get());
    }

    /**
     * Adds a route whose handler computes each reply, from the request and the decoded values of the path's
     * placeholders. It matches as in {@link #on(String, String, MockReply, MockReply...)}.
     *
     * @return this engine
     */
    public MockEngine on(String method, String path, BiFunction<Request, Map<String, String>, MockReply> handler) {
        routes.add(0, new MockRoute(method, path, handler));
        return this;
    }

    /** A snapshot of the requests so far, oldest first, with their bodies as sent. Retries and redirects count. */
    public List<Request> requests() {
        return Collections.unmodifiableList(new ArrayList<>(requests));
    }

    /** Like {@link #requests()}, but only those that a route with this method and path would match. */
    public List<Request> requests(String method, String path) {
        MockRoute route = new MockRoute(method, path, (request, params) -> answer(request));
        return requests.stream().filter(request -> route.match(request) != null).collect(Collectors.toList());
    }

    /** Forgets the recorded requests. The routes stay, and each keeps its place in its list of replies. */
    public void clearRequests() {
        requests.clear();
    }

    /** Forgets the routes and the recorded requests, for an engine that several tests share. A fallback stays. */
    public void reset() {
        routes.clear();
        requests.clear();
    }

    /** How many exchanges are open now. A test can check that this is 0 after a call has ended. */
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

    /**
     * True, so that a test can check its {@code dns} and {@code addresses}. A refused request is not recorded. The
     * JVM's resolver is never asked: {@code localhost} counts as 127.0.0.1, and every other name passes the filter. To
     * have a name judged, give it an address with {@code dns}.
     */
    @Override
    public boolean honoursDns() {
        return true;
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
