package dev.kyjvm.engine;

import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.format.json.JsonBodies;
import dev.kyjvm.internal.options.Checks;
import dev.kyjvm.json.JsonCodec;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link MockEngine} answers. Immutable. */
public final class MockReply {
    final List<byte[]> chunks;
    final Duration delay;
    final Duration gap;
    final boolean stalls;
    final @Nullable IOException failure;
    final @Nullable ResponseHead head;

    private MockReply(
            @Nullable ResponseHead head,
            List<byte[]> chunks,
            Duration delay,
            Duration gap,
            boolean stalls,
            @Nullable IOException failure) {
        this.head = head;
        this.chunks = chunks;
        this.delay = delay;
        this.gap = gap;
        this.stalls = stalls;
        this.failure = failure;
    }

    public static MockReply status(int status) {
        if (status < 200 || status > 999) {
            throw new IllegalArgumentException("A reply's status is from 200 to 999, not " + status);
        }
        return new MockReply(
                ResponseHead.of(status, "", Headers.empty()),
                Collections.emptyList(),
                Duration.ZERO,
                Duration.ZERO,
                false,
                null);
    }

    public static MockReply text(String text) {
        return status(200).withHeader("Content-Type", "text/plain").withBody(text);
    }

    public static MockReply json(String json) {
        return status(200).withHeader("Content-Type", "application/json").withBody(json);
    }

    /** The value as this codec writes it. */
    public static MockReply json(@Nullable Object value, JsonCodec codec) {
        return json("").withBody(
                        JsonBodies.write(JsonBodies.asJson(value), Request.of("GET", "http://mock.invalid/"), codec));
    }

    /** Server-sent events with this data, one chunk each. */
    public static MockReply events(String... data) {
        return status(200)
                .withHeader("Content-Type", "text/event-stream")
                .withChunks(Arrays.stream(data)
                        .map(text -> "data: " + text.replaceAll("\r\n?|\n", "\ndata: ") + "\n\n")
                        .toArray(String[]::new));
    }

    /** Fails before the headers, as a broken connection does. */
    public static MockReply failure(IOException failure) {
        return new MockReply(null, Collections.emptyList(), Duration.ZERO, Duration.ZERO, false, failure);
    }

    public MockReply withStatus(int status) {
        return with(ResponseHead.of(
                status(status).requireHead().status(), "", requireHead().headers()));
    }

    /** Replaces any header of that name. */
    public MockReply withHeader(String name, String value) {
        return with(ResponseHead.of(
                requireHead().status(), "", requireHead().headers().with(name, value)));
    }

    public MockReply withAddedHeader(String name, String value) {
        return with(ResponseHead.of(
                requireHead().status(), "", requireHead().headers().withAdded(name, value)));
    }

    public MockReply withBody(String text) {
        return withChunks(text);
    }

    public MockReply withBody(byte[] bytes) {
        return new MockReply(head, Collections.singletonList(bytes.clone()), delay, gap, stalls, failure);
    }

    /** A body that arrives in these pieces. */
    public MockReply withChunks(String... pieces) {
        List<byte[]> encoded = new ArrayList<>();
        Arrays.stream(pieces).forEach(piece -> encoded.add(piece.getBytes(StandardCharsets.UTF_8)));
        return new MockReply(head, encoded, delay, gap, stalls, failure);
    }

    /** Waits before the headers. */
    public MockReply withDelay(Duration delay) {
        return new MockReply(head, chunks, Checks.notNegative("The delay", delay), gap, stalls, failure);
    }

    /** Waits before each chunk. */
    public MockReply withChunkDelay(Duration gap) {
        return new MockReply(head, chunks, delay, Checks.notNegative("The delay", gap), stalls, failure);
    }

    /** Sends the body, but never its end. */
    public MockReply thenStall() {
        return new MockReply(requireHead(), chunks, delay, gap, true, null);
    }

    /** Sends the body, and breaks instead of ending. */
    public MockReply thenFail(IOException failure) {
        return new MockReply(requireHead(), chunks, delay, gap, false, failure);
    }

    private MockReply with(ResponseHead changed) {
        return new MockReply(changed, chunks, delay, gap, stalls, failure);
    }

    private ResponseHead requireHead() {
        if (head == null) {
            throw new IllegalStateException(
                    "This reply fails before its headers: use thenFail for one that breaks later");
        }
        return head;
    }
}
