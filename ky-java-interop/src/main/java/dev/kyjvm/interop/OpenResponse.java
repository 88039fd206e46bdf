package dev.kyjvm.interop;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.kyjvm.ServerEvent;
import dev.kyjvm.http.BodyReader;
import dev.kyjvm.http.FormData;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.bridge.BodyReads;
import dev.kyjvm.internal.bridge.OpenCall;
import dev.kyjvm.json.TypeRef;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A response whose status and headers have arrived, and whose body waits for its read. {@link Call#open} hands it to a
 * block, and has an example. Any thread may use it.
 *
 * <p>One read can be started, once. A second read, or one after the scope has ended, fails with an
 * {@code IllegalStateException}. The call ends with its read, and cancelling the read cancels the call. A read fails as
 * its namesake in {@link Call} does, except that a broken body is never retried.
 */
@CheckReturnValue
public final class OpenResponse {
    private final OpenCall call;

    OpenResponse(OpenCall call) {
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
    public CompletableFuture<String> text() {
        return call.value(BodyReads.text()).start();
    }

    /** Reads the body's bytes after decompression. */
    public CompletableFuture<byte[]> bytes() {
        return call.value(BodyReads.bytes()).start();
    }

    /** Binds the JSON body to this type, as in {@link Call#json(Class)}. */
    public <T> CompletableFuture<T> json(Class<T> type) {
        return json(TypeRef.of(type));
    }

    /** Like {@link #json(Class)}, for a generic type. */
    public <T extends @Nullable Object> CompletableFuture<T> json(TypeRef<T> type) {
        return call.value(BodyReads.json(type)).start();
    }

    /** Reads the body in a format of your own, as in {@link Call#read(BodyReader)}. */
    public <T extends @Nullable Object> CompletableFuture<T> read(BodyReader<T> reader) {
        return call.value(BodyReads.read(reader)).start();
    }

    /** Reads the body by its Content-Type, as in {@link Call#read(Class)}. */
    public <T> CompletableFuture<T> read(Class<T> type) {
        return read(TypeRef.of(type));
    }

    /** Like {@link #read(Class)}, for a generic type. */
    public <T extends @Nullable Object> CompletableFuture<T> read(TypeRef<T> type) {
        return call.value(BodyReads.value(type)).start();
    }

    /** Reads a URL-encoded or multipart body, as in {@link Call#formData}. */
    public CompletableFuture<FormData> formData() {
        return call.value(BodyReads.formData()).start();
    }

    /** Writes the body to the file, as in {@link Call#download}, but never resumes. */
    public CompletableFuture<Path> download(Path target) {
        return call.value(BodyReads.download(target)).start();
    }

    /** Streams the body's bytes after decompression, in pieces of any size. */
    public Items<byte[]> chunks() {
        return new Items<>(call.items(BodyReads.chunks()));
    }

    /** Streams the body's lines, as in {@link Call#lines}. */
    public Items<String> lines() {
        return new Items<>(call.items(BodyReads.lines()));
    }

    /** Streams one JSON value for each line, as in {@link Call#jsonLines(Class)}. */
    public <T> Items<T> jsonLines(Class<T> type) {
        return jsonLines(TypeRef.of(type));
    }

    /** Like {@link #jsonLines(Class)}, for a generic type. */
    public <T> Items<T> jsonLines(TypeRef<T> type) {
        return new Items<>(call.items(BodyReads.jsonLines(type)));
    }

    /** Streams the items of a JSON array, as in {@link Call#jsonArray(Class, String...)}. */
    public <T> Items<T> jsonArray(Class<T> type, String... path) {
        return jsonArray(TypeRef.of(type), path);
    }

    /** Like {@link #jsonArray(Class, String...)}, for a generic type. */
    public <T> Items<T> jsonArray(TypeRef<T> type, String... path) {
        return new Items<>(call.items(BodyReads.jsonArray(type, Arrays.asList(path))));
    }

    /** Streams server-sent events as text, as in {@link Call#events()}, but never reconnects. */
    public Items<ServerEvent<String>> events() {
        return events(String.class);
    }

    /** Streams typed server-sent events, as in {@link Call#events(Class)}, but never reconnects. */
    public <T> Items<ServerEvent<T>> events(Class<T> type) {
        return events(TypeRef.of(type));
    }

    /** Like {@link #events(Class)}, for a generic type. */
    public <T> Items<ServerEvent<T>> events(TypeRef<T> type) {
        return new Items<>(call.items(BodyReads.events(type)));
    }
}
