package dev.kyjvm.contract;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.AttemptRecord;
import dev.kyjvm.HttpStatusException;
import dev.kyjvm.RequestTimeoutException;
import dev.kyjvm.RetryPolicy;
import dev.kyjvm.RetryPolicy.Decision;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.testing.Reply;
import dev.kyjvm.testing.TestServer;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class AsyncRetryDecisionTest {
    private final TestServer server = TestServer.start(Reply.status(409));
    private final Ky api = Ky.create(o -> o.baseUrl(server.origin()).retry(r -> r.delay(retry -> Duration.ZERO)));

    @AfterEach
    void stop() throws IOException {
        api.close();
        server.close();
    }

    @Test
    void theLaterSetterWins() {
        Consumer<RetryPolicy.Builder> retries = r -> r.shouldRetryAsync(e -> completedFuture(Decision.RETRY));
        Consumer<RetryPolicy.Builder> fails = r -> r.shouldRetry(e -> Decision.FAIL);
        assertEquals(3, failure(api.extend(o -> o.retry(fails)), retries).attempts());
        assertEquals(1, failure(api.extend(o -> o.retry(retries)), fails).attempts());
    }

    @Test
    void itSeesTheCallersContextAndTheAttemptsSoFar() {
        ThreadLocal<String> tenant = new ThreadLocal<>();
        List<String> seen = new CopyOnWriteArrayList<>();
        tenant.set("acme");
        CompletableFuture<?> call = api.get(
                        "x",
                        o -> o.carry(tenant)
                                .retry(r -> r.shouldRetryAsync(error -> {
                                    seen.add(tenant.get()
                                            + error.attemptHistory().size());
                                    return CompletableFuture.supplyAsync(() -> Decision.RETRY);
                                })))
                .send();
        tenant.remove();
        call.handle((response, failure) -> failure).join();
        assertEquals(List.of("acme1", "acme2"), seen);
    }

    @Test
    void cancellingTheCallCancelsTheDecision() {
        CompletableFuture<Decision> decision = new CompletableFuture<>();
        CompletableFuture<Void> asked = new CompletableFuture<>();
        CompletableFuture<?> call = api.get(
                        "x",
                        o -> o.retry(r -> r.shouldRetryAsync(error -> {
                            asked.complete(null);
                            return decision;
                        })))
                .send();
        asked.join();
        call.cancel(true);
        assertThrows(CancellationException.class, decision::get);
        assertEquals(1, server.received().size());
    }

    @Test
    void totalTimeoutCancelsTheDecision() {
        // The first call loads the classes, which must not use up the time.
        failure(api, r -> {});
        CompletableFuture<Decision> decision = new CompletableFuture<>();
        Ky bounded =
                api.extend(o -> o.totalTimeout(Duration.ofSeconds(2)).retry(r -> r.shouldRetryAsync(e -> decision)));
        RequestTimeoutException error = assertThrows(
                RequestTimeoutException.class, () -> bounded.get("x").blocking().send());
        assertTrue(decision.isCancelled());
        assertEquals(
                List.of("status 409"),
                error.attemptHistory().stream().map(AttemptRecord::outcome).toList());
    }

    @Test
    void itsFailureIsThatOfTheCall() {
        IllegalStateException own = new IllegalStateException("own");
        Ky failing = api.extend(o -> o.retry(r -> r.shouldRetryAsync(e -> CompletableFuture.failedFuture(own))));
        assertSame(
                own,
                assertThrows(
                        IllegalStateException.class,
                        () -> failing.get("x").blocking().send()));

        Ky empty = api.extend(o -> o.retry(r -> r.shouldRetryAsync(e -> null)));
        Exception refusal = assertThrows(
                NullPointerException.class, () -> empty.get("x").blocking().send());
        assertTrue(refusal.getMessage().contains("shouldRetryAsync"));
    }

    private static HttpStatusException failure(Ky client, Consumer<RetryPolicy.Builder> retry) {
        return assertThrows(
                HttpStatusException.class,
                () -> client.get("x", o -> o.retry(retry)).blocking().send());
    }
}
