package dev.kyjvm.interop;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.kyjvm.KyClient;
import dev.kyjvm.KyResult;
import dev.kyjvm.Options;
import dev.kyjvm.Pagination;
import dev.kyjvm.ServerEvent;
import dev.kyjvm.http.BodyReader;
import dev.kyjvm.http.FormData;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.bridge.CallDraft;
import dev.kyjvm.internal.bridge.Dependencies;
import dev.kyjvm.internal.jackson.choice.DefaultCodec;
import dev.kyjvm.json.TypeRef;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A call that has not started. Each method that returns a future starts it anew, so one {@code Call} can be sent many
 * times and from any thread. {@link #blocking} runs it on the calling thread instead.
 *
 * <pre>{@code
 * CompletableFuture<User> user = api.get("users/7").json(User.class);
 * CompletableFuture<String> name = user.thenApply(User::name);
 * }</pre>
 *
 * <p>A call that fails completes its future with a {@link dev.kyjvm.KyException KyException}, which {@code join()}
 * gives as the cause of a {@code CompletionException}. By default, a status outside 200-299 is such a failure. Wrong
 * input is an {@code IllegalArgumentException}, and nothing is sent.
 *
 * <p>Cancelling the future, or one derived from it, cancels the call and frees its connection.
 */
@CheckReturnValue
public final class Call {
    private final CallDraft draft;
    private final boolean hasDefaultCodec;

    Call(KyClient client, String method, Object input, Consumer<Options.Builder> options) {
        Dependencies.requireCoroutines();
        Options layered = Ky.layer(client.options().toBuilder(), options);
        draft = new CallDraft(client, method, input, layered, DefaultCodec.INSTANCE);
        hasDefaultCodec = layered.codec() == null;
    }

    /** For a method of an interface. */
    Call(CallDraft draft) {
        this.draft = draft;
        hasDefaultCodec = false;
    }

    /** Starts the call, and gives the whole response. Its body is in memory, so it needs no closing. */
    public CompletableFuture<Response> send() {
        return draft.response().start();
    }

    /**
     * Starts the call, and gives the body as text. It is decoded by its byte order mark, else by the declared charset,
     * else as UTF-8.
     */
    public CompletableFuture<String> text() {
        return draft.text().start();
    }

    /** Starts the call, and gives the body's bytes after decompression. */
    public CompletableFuture<byte[]> bytes() {
        return draft.bytes().start();
    }

    /**
     * Starts the call, and binds the JSON body to this type. A malformed or empty body fails with a
     * {@link dev.kyjvm.DecodeException DecodeException}, and JSON that does not fit the type with a
     * {@link dev.kyjvm.ValidationException ValidationException}. {@code Void} ignores the body.
     */
    public <T> CompletableFuture<T> json(Class<T> type) {
        return json(TypeRef.of(type));
    }

    /** Like {@link #json(Class)}, for a generic type such as {@code new TypeRef<List<User>>() {}}. */
    public <T extends @Nullable Object> CompletableFuture<T> json(TypeRef<T> type) {
        if (hasDefaultCodec) {
            DefaultCodec.prepareFor(type);
        }
        return draft.json(type).start();
    }

    /**
     * Starts the call, and reads the body in a format of your own. An {@code IOException} from the reader becomes the
     * cause of a {@link dev.kyjvm.DecodeException DecodeException}.
     */
    public <T extends @Nullable Object> CompletableFuture<T> read(BodyReader<T> reader) {
        return draft.read(reader).start();
    }

    /**
     * Starts the call, and reads the body by the client's {@code format} for the reply's Content-Type, or else as JSON.
     * {@code String} gives the text, and {@code byte[]} the bytes.
     */
    public <T> CompletableFuture<T> read(Class<T> type) {
        return read(TypeRef.of(type));
    }

    /** Like {@link #read(Class)}, for a generic type. */
    public <T extends @Nullable Object> CompletableFuture<T> read(TypeRef<T> type) {
        return draft.value(type).start();
    }

    /**
     * Starts the call, and gives its outcome as a {@link KyResult} instead of failing with a
     * {@link dev.kyjvm.KyException KyException}. A body with a status from 200 to 299 is read as {@code type}, and any
     * other as {@code errorType}. Both are read as in {@link #read(Class)}, except that an {@code errorType}
     * cannot be {@code byte[]}.
     */
    public <T, E> CompletableFuture<KyResult<T, E>> result(Class<T> type, Class<E> errorType) {
        return result(TypeRef.of(type), TypeRef.of(errorType));
    }

    /** Like {@link #result(Class, Class)}, for generic types. */
    public <T extends @Nullable Object, E> CompletableFuture<KyResult<T, E>> result(
            TypeRef<T> type, TypeRef<E> errorType) {
        return draft.result(type, errorType).start();
    }

    /**
     * Starts the call, and reads a URL-encoded or {@code multipart/form-data} body into memory. Any other body fails
     * with a {@link dev.kyjvm.DecodeException DecodeException}.
     */
    public CompletableFuture<FormData> formData() {
        return draft.formData().start();
    }

    /**
     * Starts the call, writes the body to the file, and gives the file's path. The target's folder must exist.
     *
     * <p>The bytes go to a {@code .part} file, which replaces the target only when it is whole. So a failure or a
     * cancellation leaves an existing file as it was. The {@code timeout} option limits each silence of the server, not
     * the whole download.
     */
    public CompletableFuture<Path> download(Path target) {
        return draft.download(target).start();
    }

    /** Streams the body's bytes after decompression, in pieces of any size. Nothing is sent until they are read. */
    public Items<byte[]> chunks() {
        return new Items<>(draft.chunks());
    }

    /** Streams the body's lines, without their endings. A line ends at LF, CR or CRLF, and may have 16 MiB. */
    public Items<String> lines() {
        return new Items<>(draft.lines());
    }

    /**
     * Streams one JSON value for each line that is not blank. A line that is malformed or does not fit the type fails
     * the stream, unless {@code skipUndecodable} is set. A line that reports an error of the server fails it with an
     * {@link dev.kyjvm.ErrorEventException ErrorEventException}.
     */
    public <T> Items<T> jsonLines(Class<T> type) {
        return jsonLines(TypeRef.of(type));
    }

    /** Like {@link #jsonLines(Class)}, for a generic type. */
    public <T> Items<T> jsonLines(TypeRef<T> type) {
        return new Items<>(draft.jsonLines(type));
    }

    /**
     * Streams the items of a JSON array, and holds only one in memory. Without a path, the array is the whole body.
     * Each step of a path is a key, or an index such as {@code "0"}. Items are bound as in {@link #jsonLines(Class)}.
     *
     * <pre>{@code
     * // The body is {"data": {"orders": [...]}}
     * api.get("export").jsonArray(Order.class, "data", "orders").forEach(System.out::println).join();
     * }</pre>
     *
     * <p>The whole document is checked. If it is malformed or ends early, or has no array at the path, the stream fails
     * with a {@link dev.kyjvm.DecodeException DecodeException}. That can happen after the last item.
     */
    public <T> Items<T> jsonArray(Class<T> type, String... path) {
        return jsonArray(TypeRef.of(type), path);
    }

    /** Like {@link #jsonArray(Class, String...)}, for a generic type. */
    public <T> Items<T> jsonArray(TypeRef<T> type, String... path) {
        return new Items<>(draft.jsonArray(type, Arrays.asList(path)));
    }

    /**
     * Streams server-sent events, with their data as text. A reply that is not {@code text/event-stream} fails with a
     * {@link dev.kyjvm.DecodeException DecodeException}. By default, a GET without a body reconnects when its stream
     * ends or breaks.
     */
    public Items<ServerEvent<String>> events() {
        return new Items<>(draft.events());
    }

    /**
     * Like {@link #events()}, with each event's data bound from JSON to this type. Events with blank data are skipped,
     * and an error event fails the stream with an {@link dev.kyjvm.ErrorEventException ErrorEventException}. With
     * {@code String}, this is the same as {@link #events()}.
     *
     * <pre>{@code
     * api.post("chat", o -> o.json(question).endMarker("[DONE]"))
     *         .events(Delta.class)
     *         .forEach(event -> System.out.print(event.data().text()));
     * }</pre>
     */
    public <T> Items<ServerEvent<T>> events(Class<T> type) {
        return events(TypeRef.of(type));
    }

    /** Like {@link #events(Class)}, for a generic type. */
    public <T> Items<ServerEvent<T>> events(TypeRef<T> type) {
        return new Items<>(draft.events(type));
    }

    /** Streams the items of pages that are JSON arrays, following {@code rel="next"} in each page's Link header. */
    public <T> Items<T> paginate(Class<T> itemType) {
        return paginate(Pagination.of(itemType));
    }

    /**
     * Streams the items of successive pages, as the pagination describes them. Each page is a call of its own, with its
     * own retries and timeouts. It is fetched only when the items before it have been taken.
     */
    public <P, T> Items<T> paginate(Pagination<P, T> pagination) {
        return new Items<>(draft.pages(pagination));
    }

    /**
     * Starts the call, and lets the block choose a read once the status and headers have arrived. The block runs on a
     * worker thread, and may block. When its stage completes, the connection is freed, a read that still runs is
     * cancelled, and the returned future gets the stage's result. So return the future of your read.
     *
     * <pre>{@code
     * CompletableFuture<Void> printed = api.post("chat", o -> o.json(question)).open(reply ->
     *         reply.mediaType().equals("text/event-stream")
     *                 ? reply.events(Delta.class).forEach(event -> System.out.print(event.data().text()))
     *                 : reply.json(Delta.class).thenAccept(whole -> System.out.print(whole.text())));
     * }</pre>
     *
     * <p>An error status fails the call without running the block. The block runs at most once, and from then on the
     * request is never sent again.
     */
    public <T extends @Nullable Object> CompletableFuture<T> open(
            Function<OpenResponse, ? extends CompletionStage<T>> block) {
        return draft.startOpen(call -> Objects.requireNonNull(
                block.apply(new OpenResponse(call)), "The block of open must return a stage, not null"));
    }

    /** The same call with methods that wait for the result on the calling thread. This sends nothing yet. */
    public BlockingCall blocking() {
        return new BlockingCall(draft, hasDefaultCodec);
    }
}
