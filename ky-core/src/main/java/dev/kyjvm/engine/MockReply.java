package dev.kyjvm.engine;

import dev.kyjvm.http.Headers;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What a {@link MockEngine} answers. Immutable. */
public final class MockReply {
    final byte[] body;
    final Duration delay;
    final boolean stalls;
    private final int status;
    private final Headers headers;
    private final @Nullable IOException failure;

    private MockReply(
            int status, Headers headers, byte[] body, Duration delay, boolean stalls, @Nullable IOException failure) {
        this.status = status;
        this.headers = headers;
        this.body = body;
        this.delay = delay;
        this.stalls = stalls;
        this.failure = failure;
    }

    public static MockReply status(int status) {
        return new MockReply(status, Headers.empty(), new byte[0], Duration.ZERO, false, null);
    }

    public static MockReply text(String text) {
        return status(200).withHeader("Content-Type", "text/plain").withBody(text);
    }

    public static MockReply json(String json) {
        return status(200).withHeader("Content-Type", "application/json").withBody(json);
    }

    /** Fails as a broken connection does. */
    public static MockReply failure(IOException failure) {
        return new MockReply(0, Headers.empty(), new byte[0], Duration.ZERO, false, failure);
    }

    /** Adds a header line. */
    public MockReply withHeader(String name, String value) {
        return new MockReply(status, headers.withAdded(name, value), body, delay, stalls, failure);
    }

    public MockReply withBody(String text) {
        return withBody(text.getBytes(StandardCharsets.UTF_8));
    }

    public MockReply withBody(byte[] bytes) {
        return new MockReply(status, headers, bytes.clone(), delay, stalls, failure);
    }

    /** Waits before the headers. */
    public MockReply withDelay(Duration delay) {
        return new MockReply(status, headers, body, delay, stalls, failure);
    }

    /** Sends the body, but never its end. */
    public MockReply thenStall() {
        return new MockReply(status, headers, body, delay, true, failure);
    }

    void complete(CompletableFuture<ResponseHead> head) {
        if (failure == null) {
            head.complete(ResponseHead.of(status, "", headers));
        } else {
            head.completeExceptionally(failure);
        }
    }
}
