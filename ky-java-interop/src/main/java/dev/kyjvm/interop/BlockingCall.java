package dev.kyjvm.interop;

import dev.kyjvm.KyResult;
import dev.kyjvm.http.BodyReader;
import dev.kyjvm.http.FormData;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.bridge.CallDraft;
import dev.kyjvm.internal.jackson.choice.DefaultCodec;
import dev.kyjvm.json.TypeRef;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A call that runs on the calling thread. Each method starts it anew, and waits for the result.
 *
 * <pre>{@code
 * try {
 *     User user = api.get("me").blocking().json(User.class);
 * } catch (HttpStatusException e) {
 *     System.out.println(e.status() + ": " + e.response().text());
 * }
 * }</pre>
 *
 * <p>A call that fails throws its {@link dev.kyjvm.KyException KyException} as it is, without a wrapper. By default, a
 * status outside 200-299 is such a failure. An interrupt cancels the call with a {@code CancellationException}, and the
 * thread stays interrupted.
 */
public final class BlockingCall {
    private final CallDraft draft;
    private final boolean hasDefaultCodec;

    BlockingCall(CallDraft draft, boolean hasDefaultCodec) {
        this.draft = draft;
        this.hasDefaultCodec = hasDefaultCodec;
    }

    /** Waits for the whole response. Its body is in memory, so it needs no closing. */
    public Response send() {
        return draft.response().block();
    }

    /** Waits for the body as text, decoded as in {@link Call#text}. */
    public String text() {
        return draft.text().block();
    }

    /** Waits for the body's bytes after decompression. */
    public byte[] bytes() {
        return draft.bytes().block();
    }

    /** Waits for the JSON body, and binds it to this type. {@link Call#json(Class)} lists the failures. */
    public <T> T json(Class<T> type) {
        return json(TypeRef.of(type));
    }

    /** Like {@link #json(Class)}, for a generic type such as {@code new TypeRef<List<User>>() {}}. */
    public <T extends @Nullable Object> T json(TypeRef<T> type) {
        if (hasDefaultCodec) {
            DefaultCodec.prepareFor(type);
        }
        return draft.json(type).block();
    }

    /** Waits for the body, and reads it in a format of your own, as in {@link Call#read(BodyReader)}. */
    public <T extends @Nullable Object> T read(BodyReader<T> reader) {
        return draft.read(reader).block();
    }

    /** Waits for the body, and reads it by its Content-Type, as in {@link Call#read(Class)}. */
    public <T> T read(Class<T> type) {
        return read(TypeRef.of(type));
    }

    /** Like {@link #read(Class)}, for a generic type. */
    public <T extends @Nullable Object> T read(TypeRef<T> type) {
        return draft.value(type).block();
    }

    /** Waits for the outcome, and returns a failure instead of throwing it, as in {@link Call#result(Class, Class)}. */
    public <T, E> KyResult<T, E> result(Class<T> type, Class<E> errorType) {
        return result(TypeRef.of(type), TypeRef.of(errorType));
    }

    /** Like {@link #result(Class, Class)}, for generic types. */
    public <T extends @Nullable Object, E> KyResult<T, E> result(TypeRef<T> type, TypeRef<E> errorType) {
        return draft.result(type, errorType).block();
    }

    /** Waits for a URL-encoded or multipart body, as in {@link Call#formData}. */
    public FormData formData() {
        return draft.formData().block();
    }

    /**
     * Waits until the whole body is in the file, and returns its path. {@link Call#download} says how it is written.
     */
    public Path download(Path target) {
        return draft.download(target).block();
    }

    /**
     * Waits for the headers, and gives the body as it arrives. An error status throws here. Once this has returned, the
     * call is not retried. Close the stream to free the connection.
     */
    public ResponseStream inputStream() {
        return new ResponseStream(draft);
    }

    /**
     * Waits for the status and headers, so that you can choose a read by them. An error status throws here. Once this
     * has returned, the request is never sent again. Close the result to end the call and free the connection.
     */
    public BlockingOpenResponse open() {
        return new BlockingOpenResponse(draft.blockingOpen());
    }
}
