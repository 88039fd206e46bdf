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

/**
 * What a {@link MockEngine} answers. A reply is immutable and can be used many times. Each {@code with} and
 * {@code then} method returns a changed copy.
 *
 * <pre>{@code
 * MockReply busy = MockReply.status(429).withHeader("Retry-After", "2");
 * MockReply broken = MockReply.text("half").thenFail(new java.io.IOException("reset"));
 * }</pre>
 */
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

    /**
     * A reply with this status, no headers and an empty body.
     *
     * @throws IllegalArgumentException unless the status is from 200 to 999
     */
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

    /** A 200 of type {@code text/plain}, with this text in UTF-8. */
    public static MockReply text(String text) {
        return status(200).withHeader("Content-Type", "text/plain").withBody(text);
    }

    /** A 200 of type {@code application/json}. The text is not checked, so it can be malformed on purpose. */
    public static MockReply json(String json) {
        return status(200).withHeader("Content-Type", "application/json").withBody(json);
    }

    /** A 200 of type {@code application/json}, whose body is the value as this codec writes it. */
    public static MockReply json(@Nullable Object value, JsonCodec codec) {
        return json("").withBody(
                        JsonBodies.write(JsonBodies.asJson(value), Request.of("GET", "http://mock.invalid/"), codec));
    }

    /** A 200 of type {@code text/event-stream}. Each string is the data of one event, which arrives as one chunk. */
    public static MockReply events(String... data) {
        return status(200)
                .withHeader("Content-Type", "text/event-stream")
                .withChunks(Arrays.stream(data)
                        .map(text -> "data: " + text.replaceAll("\r\n?|\n", "\ndata: ") + "\n\n")
                        .toArray(String[]::new));
    }

    /**
     * A failure before the headers, as when a connection breaks. Such a reply has no status or headers, so setting one
     * is an {@code IllegalStateException}. For a failure after the headers, use {@link #thenFail}. A {@code
     * ConnectException} or {@code UnknownHostException} counts as a failure before anything was sent.
     */
    public static MockReply failure(IOException failure) {
        return new MockReply(null, Collections.emptyList(), Duration.ZERO, Duration.ZERO, false, failure);
    }

    /**
     * Changes the status, and keeps the headers and the body.
     *
     * @throws IllegalArgumentException unless the status is from 200 to 999
     */
    public MockReply withStatus(int status) {
        return with(ResponseHead.of(
                status(status).requireHead().status(), "", requireHead().headers()));
    }

    /** Sets a header, in place of any of that name. */
    public MockReply withHeader(String name, String value) {
        return with(ResponseHead.of(
                requireHead().status(), "", requireHead().headers().with(name, value)));
    }

    /** Adds a header line and keeps others of that name, as for a second Set-Cookie. */
    public MockReply withAddedHeader(String name, String value) {
        return with(ResponseHead.of(
                requireHead().status(), "", requireHead().headers().withAdded(name, value)));
    }

    /** Replaces the body with this text in UTF-8. The Content-Type stays as it is. */
    public MockReply withBody(String text) {
        return withChunks(text);
    }

    /** Replaces the body with a copy of these bytes. The Content-Type stays as it is. */
    public MockReply withBody(byte[] bytes) {
        return new MockReply(head, Collections.singletonList(bytes.clone()), delay, gap, stalls, failure);
    }

    /** Replaces the body with one that arrives in these pieces, each in UTF-8. */
    public MockReply withChunks(String... pieces) {
        List<byte[]> encoded = new ArrayList<>();
        Arrays.stream(pieces).forEach(piece -> encoded.add(piece.getBytes(StandardCharsets.UTF_8)));
        return new MockReply(head, encoded, delay, gap, stalls, failure);
    }

    /** Waits this long before the headers, as a slow server does. The delay must not be negative. */
    public MockReply withDelay(Duration delay) {
        return new MockReply(head, chunks, Checks.notNegative("The delay", delay), gap, stalls, failure);
    }

    /** Waits this long before each chunk of the body. The delay must not be negative. */
    public MockReply withChunkDelay(Duration gap) {
        return new MockReply(head, chunks, delay, Checks.notNegative("The delay", gap), stalls, failure);
    }

    /** Sends the body and then nothing more, without ending it. Use this to test timeouts and cancellation. */
    public MockReply thenStall() {
        return new MockReply(requireHead(), chunks, delay, gap, true, null);
    }

    /** Sends the body and then fails with this exception, as when a connection breaks in the middle of a reply. */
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
