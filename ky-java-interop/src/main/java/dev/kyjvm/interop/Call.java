package dev.kyjvm.interop;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.kyjvm.KyClient;
import dev.kyjvm.Options;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.bridge.CallDraft;
import dev.kyjvm.json.TypeRef;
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
        draft = new CallDraft(
                client, method, input, Ky.layer(client.options().toBuilder(), options), JacksonCodec.create());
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

    public BlockingCall blocking() {
        return new BlockingCall(draft);
    }
}
