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
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A call that has not started. Each method here starts it anew. Cancelling the future, or one derived from it, cancels
 * the call and closes its connection.
 */
@CheckReturnValue
public final class Call {
    private final CallDraft draft;

    Call(KyClient client, String method, Object input, Consumer<Options.Builder> options) {
        Dependencies.requireCoroutines();
        draft = new CallDraft(
                client, method, input, Ky.layer(client.options().toBuilder(), options), DefaultCodec.INSTANCE);
    }

    public CompletableFuture<Response> send() {
        return draft.response().start();
    }

    public CompletableFuture<String> text() {
        return draft.text().start();
    }

    public CompletableFuture<byte[]> bytes() {
        return draft.bytes().start();
    }

    public <T> CompletableFuture<T> json(Class<T> type) {
        return json(TypeRef.of(type));
    }

    public <T extends @Nullable Object> CompletableFuture<T> json(TypeRef<T> type) {
        return draft.json(type).start();
    }

    /** Reads the body in a format of your own. */
    public <T extends @Nullable Object> CompletableFuture<T> read(BodyReader<T> reader) {
        return draft.read(reader).start();
    }

    /** Gives the call's errors as values. A String is the body's text, and a byte array its bytes; other types are JSON. */
    public <T, E> CompletableFuture<KyResult<T, E>> result(Class<T> type, Class<E> errorType) {
        return result(TypeRef.of(type), TypeRef.of(errorType));
    }

    public <T extends @Nullable Object, E> CompletableFuture<KyResult<T, E>> result(
            TypeRef<T> type, TypeRef<E> errorType) {
        return draft.result(type, errorType).start();
    }

    /** Reads a URL-encoded or multipart reply. */
    public CompletableFuture<FormData> formData() {
        return draft.formData().start();
    }

    /** Writes the body to the file, which appears only when it is whole. */
    public CompletableFuture<Path> download(Path target) {
        return draft.download(target).start();
    }

    /** The decoded body as it arrives. */
    public Items<byte[]> chunks() {
        return new Items<>(draft.chunks());
    }

    /** The body's lines, without their endings. */
    public Items<String> lines() {
        return new Items<>(draft.lines());
    }

    /** One JSON value for each line that is not blank. */
    public <T> Items<T> jsonLines(Class<T> type) {
        return jsonLines(TypeRef.of(type));
    }

    public <T> Items<T> jsonLines(TypeRef<T> type) {
        return new Items<>(draft.jsonLines(type));
    }

    /** Server-sent events, with their data as text. */
    public Items<ServerEvent<String>> events() {
        return new Items<>(draft.events());
    }

    /** Server-sent events, with their data as JSON; for String, as text. */
    public <T> Items<ServerEvent<T>> events(Class<T> type) {
        return events(TypeRef.of(type));
    }

    public <T> Items<ServerEvent<T>> events(TypeRef<T> type) {
        return new Items<>(draft.events(type));
    }

    /** The items of pages that are JSON arrays and name the next in their Link header. */
    public <T> Items<T> paginate(Class<T> itemType) {
        return paginate(Pagination.of(itemType));
    }

    public <P, T> Items<T> paginate(Pagination<P, T> pagination) {
        return new Items<>(draft.pages(pagination));
    }

    public BlockingCall blocking() {
        return new BlockingCall(draft);
    }
}
