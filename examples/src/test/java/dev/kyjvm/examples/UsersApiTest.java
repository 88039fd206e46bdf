package dev.kyjvm.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.kyjvm.ValidationException;
import dev.kyjvm.engine.MockEngine;
import dev.kyjvm.engine.MockReply;
import dev.kyjvm.examples.UsersApi.User;
import dev.kyjvm.http.Request;
import dev.kyjvm.interop.JacksonCodec;
import dev.kyjvm.interop.Ky;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;

class UsersApiTest {
    private static final User ADA = new User(7, "Ada");
    private static final MockReply ADA_REPLY = MockReply.json(ADA, JacksonCodec.create());

    private final MockEngine server = MockEngine.create();
    private final UsersApi users = new UsersApi(
            Ky.create(o -> o.baseUrl("https://users.test/").engine(server).retry(r -> r.delay(n -> Duration.ZERO))),
            () -> "t");

    @Test
    void findsAUserOrNone() {
        server.on(
                "GET",
                "/users/:id",
                (request, params) -> params.get("id").equals("7") ? ADA_REPLY : MockReply.status(404));
        assertEquals(Optional.of(ADA), users.find(7));
        assertEquals(Optional.empty(), users.find(8));
    }

    @Test
    void createsAUserOnceThoughTheFirstAttemptFails() {
        server.on("POST", "/users", MockReply.failure(new IOException("reset")), ADA_REPLY);
        assertEquals(ADA, users.create("Ada").join());
        List<Request> sent = server.requests("POST", "/users");
        assertEquals(
                sent.get(0).headers().get("Idempotency-Key"),
                sent.get(1).headers().get("Idempotency-Key"));
    }

    @Test
    void refusesABlankNameBeforeSending() {
        assertInstanceOf(
                ValidationException.class,
                assertThrows(CompletionException.class, users.create(" ")::join).getCause());
        assertEquals(List.of(), server.requests());
    }

    @Test
    void walksAllPages() {
        MockReply page = MockReply.json(List.of(ADA), JacksonCodec.create());
        server.on("GET", "/users", page.withHeader("Link", "<?page=2>; rel=next"), page);
        assertEquals(List.of(ADA, ADA), users.all().toList().join());
    }
}
