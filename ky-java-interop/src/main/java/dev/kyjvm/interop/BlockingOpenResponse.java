package dev.kyjvm.interop;

import dev.kyjvm.ServerEvent;
import dev.kyjvm.http.BodyReader;
import dev.kyjvm.http.FormData;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.bridge.BlockingOpenCall;
import dev.kyjvm.internal.bridge.BodyReads;
import dev.kyjvm.json.TypeRef;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A response whose status and headers have arrived, and whose body waits for a read on the calling thread. Close it to
 * free the connection. One thread at a time may read it, and any thread may close it.
 *
 * <pre>{@code
 * try (BlockingOpenResponse reply = api.post("chat", o -> o.json(question)).blocking().open()) {
 *     if (reply.mediaType().equals("text/event-stream")) {
 *         reply.events(Delta.class).forEach(event -> System.out.print(event.data().text()));
 *     } else if (reply.response().status() != 202) {
 *         System.out.print(reply.json(Delta.class).text());
 *     }
 * }
 * }</pre>
 *
 * <p>One read can be chosen, once. A second read, or one after {@link #close}, throws an {@code IllegalStateException}.
 * The call ends with its read. A read fails as its namesake in {@link Call} does, except that the failure is thrown and
 * a broken body is never retried.
 */
public final class BlockingOpenResponse implements AutoCloseable {
    private final BlockingOpenCall call;

    BlockingOpenResponse(BlockingOpenCall call) {
        this.call = call;
    }

    /** The response, for its status and headers. Take its body with one of the reads here. */
    public Response response() {
        return call.getResponse();
    }

    /** The Content-Type in lower case and without parameters, such as {@code text/html}. Empty if there is none. */
    public String mediaType() {
        return call.getMediaType();
    }

    /** Reads the body as text, as in {@link Call#text}. */
    public String text() {
        return call.value(BodyReads.text());
    }

    /** Reads the body's bytes after decompression. */
    public byte[] bytes() {
        return call.value(BodyReads.bytes());
    }

    /** Binds the JSON body to this type, as in {@link Call#json(Class)}. */
    public <T> T json(Class<T> type) {
        return json(TypeRef.of(type));
    }

    /** Like {@link #json(Class)}, for a generic type. */
    public <T extends @Nullable Object> T json(TypeRef<T> type) {
        return call.value(BodyReads.json(type));
    }

    /** Reads the body in a format of your own, as in {@link Call#read(BodyReader)}. */
    public <T extends @Nullable Object> T read(BodyReader<T> reader) {
        return call.value(BodyReads.read(reader));
    }

    /** Reads the body by its Content-Type, as in {@link Call#read(Class)}. */
    public <T> T read(Class<T> type) {
        return read(TypeRef.of(type));
    }

    /** Like {@link #read(Class)}, for a generic type. */
    public <T extends @Nullable Object> T read(TypeRef<T> type) {
        return call.value(BodyReads.value(type));
    }

    /** Reads a URL-encoded or multipart body, as in {@link Call#formData}. */
    public FormData formData() {
        return call.value(BodyReads.formData());
    }

    /** Writes the body to the file, as in {@link Call#download}, but never resumes. */
    public Path download(Path target) {
        return call.value(BodyReads.download(target));
    }

    /** Gives the body's bytes after decompression, as they arrive. */
    public ResponseStream inputStream() {
        return new ResponseStream(response(), call.items(BodyReads.chunks()));
    }

    /** Streams the body's bytes after decompression, in pieces of any size. */
    public Stream<byte[]> chunks() {
        return Items.streamOf(call.items(BodyReads.chunks()));
    }

    /** Streams the body's lines, as in {@link Call#lines}. */
    public Stream<String> lines() {
        return Items.streamOf(call.items(BodyReads.lines()));
    }

    /** Streams one JSON value for each line, as in {@link Call#jsonLines(Class)}. */
    public <T> Stream<T> jsonLines(Class<T> type) {
        return jsonLines(TypeRef.of(type));
    }

    /** Like {@link #jsonLines(Class)}, for a generic type. */
    public <T> Stream<T> jsonLines(TypeRef<T> type) {
        return Items.streamOf(call.items(BodyReads.jsonLines(type)));
    }

    /** Streams the items of a JSON array, as in {@link Call#jsonArray(Class, String...)}. */
    public <T> Stream<T> jsonArray(Class<T> type, String... path) {
        return jsonArray(TypeRef.of(type), path);
    }

    /** Like {@link #jsonArray(Class, String...)}, for a generic type. */
    public <T> Stream<T> jsonArray(TypeRef<T> type, String... path) {
        return Items.streamOf(call.items(BodyReads.jsonArray(type, Arrays.asList(path))));
    }

    /** Streams server-sent events as text, as in {@link Call#events()}, but never reconnects. */
    public Stream<ServerEvent<String>> events() {
        return events(String.class);
    }

    /** Streams typed server-sent events, as in {@link Call#events(Class)}, but never reconnects. */
    public <T> Stream<ServerEvent<T>> events(Class<T> type) {
        return events(TypeRef.of(type));
    }

    /** Like {@link #events(Class)}, for a generic type. */
    public <T> Stream<ServerEvent<T>> events(TypeRef<T> type) {
        return Items.streamOf(call.items(BodyReads.events(type)));
    }

    /**
     * Ends the call and frees the connection. A read that has not ended is cancelled. If no read was chosen, this throws
     * any failure that the call has had since its headers, such as its {@code totalTimeout}.
     */
    @Override
    public void close() {
        call.close();
    }
}
