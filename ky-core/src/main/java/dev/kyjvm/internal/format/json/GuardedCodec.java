package dev.kyjvm.internal.format.json;

import dev.kyjvm.KyException;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.TypeRef;
import dev.kyjvm.json.UnsupportedTypeException;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Calls a codec on a server's data. A failure that the codec's contract does not foresee becomes an IOException. */
public final class GuardedCodec {
    private final JsonCodec codec;

    public GuardedCodec(JsonCodec codec) {
        this.codec = codec;
    }

    public @Nullable Object read(byte[] json, TypeRef<?> type, Response response) throws IOException {
        return guarded(type, () -> codec.read(json, type, response));
    }

    public @Nullable Object readStrictly(byte[] json, TypeRef<?> type, Response response) throws IOException {
        return guarded(type, () -> codec.readStrictly(json, type, response));
    }

    public @Nullable Object readUnchecked(byte[] json, TypeRef<?> type, Response response) throws IOException {
        return guarded(type, () -> codec.readUnchecked(json, type, response));
    }

    /** Writes a value that was read before. */
    public byte[] write(@Nullable Object value, TypeRef<?> type, Request request) throws IOException {
        return guarded(type, () -> codec.write(value, type, request));
    }

    private <T extends @Nullable Object> T guarded(TypeRef<?> type, Callable<T> work) throws IOException {
        try {
            return work.call();
        } catch (IOException | KyException | UnsupportedTypeException | OutOfMemoryError | LinkageError explained) {
            throw explained;
        } catch (Throwable failure) {
            // The type may be at fault. That was not checked yet if the response is read after its call.
            codec.checkReadable(type);
            // The failure's message is left out, since it may quote the body.
            throw new IOException("the codec failed with " + failure.getClass().getName(), failure);
        }
    }
}
