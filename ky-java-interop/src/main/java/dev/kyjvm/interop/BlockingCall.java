package dev.kyjvm.interop;

import dev.kyjvm.KyResult;
import dev.kyjvm.http.BodyReader;
import dev.kyjvm.http.FormData;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.bridge.CallDraft;
import dev.kyjvm.json.TypeRef;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Runs a call on this thread. An interrupt cancels it with a {@code CancellationException}, and stays set. */
public final class BlockingCall {
    private final CallDraft draft;

    BlockingCall(CallDraft draft) {
        this.draft = draft;
    }

    public Response send() {
        return draft.response().block();
    }

    public String text() {
        return draft.text().block();
    }

    public byte[] bytes() {
        return draft.bytes().block();
    }

    public <T> T json(Class<T> type) {
        return json(TypeRef.of(type));
    }

    public <T extends @Nullable Object> T json(TypeRef<T> type) {
        return draft.json(type).block();
    }

    public <T extends @Nullable Object> T read(BodyReader<T> reader) {
        return draft.read(reader).block();
    }

    public <T, E> KyResult<T, E> result(Class<T> type, Class<E> errorType) {
        return result(TypeRef.of(type), TypeRef.of(errorType));
    }

    public <T extends @Nullable Object, E> KyResult<T, E> result(TypeRef<T> type, TypeRef<E> errorType) {
        return draft.result(type, errorType).block();
    }

    public FormData formData() {
        return draft.formData().block();
    }

    public Path download(Path target) {
        return draft.download(target).block();
    }

    /** Waits for the headers, and throws on an error status. The caller closes the stream. */
    public ResponseStream inputStream() {
        return new ResponseStream(draft);
    }
}
