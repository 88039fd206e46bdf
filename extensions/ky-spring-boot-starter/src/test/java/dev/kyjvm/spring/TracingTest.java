package dev.kyjvm.spring;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import brave.handler.MutableSpan;
import brave.handler.SpanHandler;
import dev.kyjvm.HttpStatusException;
import dev.kyjvm.NetworkException;
import dev.kyjvm.RequestTimeoutException;
import dev.kyjvm.engine.MockEngine;
import dev.kyjvm.engine.MockReply;
import dev.kyjvm.http.Response;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.spring.app.App;
import dev.kyjvm.testing.Reply;
import dev.kyjvm.testing.TestServer;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.Tracer;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** A request arrives at a real server, whose controller calls another one. */
class TracingTest {
    private static final String TRACE = "4bf92f3577b34da6a3ce929d0e0e4736";
    private static final String AUTO = "org.springframework.boot.actuate.autoconfigure.tracing.";
    private static final Map<String, String> OTHER_BRIDGE =
            Map.of("brave", AUTO + "OpenTelemetryTracingAutoConfiguration", "otel", AUTO + "BraveAutoConfiguration");

    private final TestServer backend =
            TestServer.start(request -> request.target().equals("/down")
                    ? Reply.status(503)
                    : Reply.ok(String.valueOf(request.header("X-Tenant"))).header("Content-Type", "text/plain"));
    private final Ky browser = Ky.create();
    private ConfigurableApplicationContext context;

    @RestController
    record Front(Ky backend) {
        @GetMapping("/blocking")
        String blocking() {
            return backend.get("x").blocking().text();
        }

        @GetMapping("/future")
        CompletableFuture<String> future() {
            return backend.get("x").text();
        }

        @GetMapping("/stream")
        String stream() {
            try (Stream<String> lines = backend.get("x").lines().stream()) {
                return lines.collect(Collectors.joining());
            }
        }

        @GetMapping("/items")
        CompletableFuture<String> items() {
            return backend.get("x").lines().toList().thenApply(List::toString);
        }
    }

    static class BraveSpans extends SpanHandler {
        final BlockingQueue<MutableSpan> ended = new LinkedBlockingQueue<>();

        @Override
        public boolean end(brave.propagation.TraceContext trace, MutableSpan span, Cause cause) {
            return ended.add(span);
        }
    }

    private void start(String bridge, String... more) {
        Stream<String> properties = Stream.of(
                "spring.autoconfigure.exclude=" + OTHER_BRIDGE.get(bridge),
                "spring.main.web-application-type=servlet",
                "management.tracing.baggage.remote-fields=X-Tenant",
                "ky.clients.a.retry.delay=1ms",
                "ky.clients.a.base-url=" + backend.origin());
        context = App.start(
                List.of(Front.class, BraveSpans.class),
                Stream.concat(properties, Stream.of(more)).toArray(String[]::new));
        assertTrue(context.getBean(Tracer.class).getClass().getName().contains(bridge));
    }

    private String visit(String path, String tenant) {
        String url = "http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port") + path;
        return browser.get(
                        url,
                        o -> o.header("traceparent", "00-" + TRACE + "-00f067aa0ba902b7-01")
                                .header("X-Tenant", tenant))
                .blocking()
                .text();
    }

    private List<String> sentParents() {
        return backend.received().stream()
                .map(request -> request.header("traceparent"))
                .toList();
    }

    @AfterEach
    void close() throws IOException {
        context.close();
        browser.close();
        backend.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"brave", "otel"})
    void aCallContinuesTheIncomingTraceInEachStyle(String bridge) throws Exception {
        start(bridge);
        for (String style : List.of("/blocking", "/future", "/stream", "/items")) {
            assertTrue(visit(style, "acme").contains("acme"), style);
        }
        assertEquals(4, Set.copyOf(sentParents()).size());
        sentParents().forEach(parent -> assertTrue(parent.startsWith("00-" + TRACE), parent));

        assertEquals("null", context.getBean(Ky.class).get("x").text().get());
        assertFalse(sentParents().get(4).contains(TRACE));
    }

    @ParameterizedTest
    @ValueSource(strings = {"brave", "otel"})
    void eachRetryOfAFutureHasItsOwnSpanUnderABareSpan(String bridge) {
        start(bridge);
        Tracer tracer = context.getBean(Tracer.class);
        Span parent = tracer.nextSpan().start();
        CompletableFuture<Response> call;
        try (Tracer.SpanInScope unused = tracer.withSpan(parent)) {
            call = context.getBean(Ky.class).get("down").send();
        }
        assertInstanceOf(
                HttpStatusException.class,
                assertThrows(ExecutionException.class, call::get).getCause());
        assertEquals(3, Set.copyOf(sentParents()).size());
        sentParents().forEach(sent -> assertTrue(sent.contains(parent.context().traceId()), sent));
    }

    @ParameterizedTest
    @ValueSource(strings = {"brave", "otel"})
    void theCacheIgnoresTheTraceButNotTheBaggage(String bridge) {
        start(bridge, "ky.clients.a.cache.ttl=1h");
        assertEquals(
                List.of("acme", "acme", "other"),
                List.of(visit("/blocking", "acme"), visit("/future", "acme"), visit("/blocking", "other")));
        assertEquals(2, backend.received().size());
    }

    @ParameterizedTest
    @ValueSource(strings = {"brave", "otel"})
    void tracingCanBeSwitchedOff(String bridge) {
        start(bridge, "ky.clients.a.tracing.enabled=false");
        assertEquals("null", visit("/blocking", "acme"));
        assertNull(sentParents().get(0));
    }

    @Test
    void aBraveSpanEndsWithItsFailureAndShowsNoSecret() throws InterruptedException {
        start("brave", "ky.clients.a.retry.limit=0");
        Ky api = context.getBean(Ky.class);
        BlockingQueue<MutableSpan> spans = context.getBean(BraveSpans.class).ended;
        assertThrows(
                HttpStatusException.class,
                () -> api.get("{page}", o -> o.pathParam("page", "down"))
                        .blocking()
                        .send());
        MutableSpan refused = spans.take();
        assertEquals(List.of("GET /{page}", "503"), List.of(refused.name(), refused.tag("error")));
        assertEquals("127.0.0.1", refused.tag("network.peer.address"));
        assertTrue(Double.parseDouble(refused.tag("ky.timings.first_byte")) > 0);

        MockEngine broken = MockEngine.of(MockReply.failure(new IOException("reset")));
        assertThrows(
                NetworkException.class,
                () -> api.get("x?key=hunter2", o -> o.engine(broken)).blocking().send());
        MutableSpan failed = spans.take();
        assertInstanceOf(NetworkException.class, failed.error());
        assertFalse(failed.toString().contains("hunter2"));

        MockEngine slow = MockEngine.of(MockReply.text("late").withDelay(Duration.ofHours(1)));
        assertThrows(
                RequestTimeoutException.class,
                () -> api.get("x", o -> o.engine(slow).timeout(Duration.ofMillis(500)))
                        .blocking()
                        .send());
        assertInstanceOf(RequestTimeoutException.class, spans.take().error());
    }
}
