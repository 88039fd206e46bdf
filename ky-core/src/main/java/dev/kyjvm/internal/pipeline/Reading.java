package dev.kyjvm.internal.pipeline;

import dev.kyjvm.CallState;
import dev.kyjvm.http.Response;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.TypeRef;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** What a call wants of its response. */
public final class Reading<T extends @Nullable Object> {
    public static final Reading<Response> RESPONSE = new Reading<>("*/*", (response, call) -> response);
    public static final Reading<String> TEXT = new Reading<>("text/*", (response, call) -> response.text());
    public static final Reading<byte[]> BYTES = new Reading<>("*/*", (response, call) -> response.bytes());

    final String accept;
    private final BiFunction<Response, JsonCall, T> reader;

    private Reading(String accept, BiFunction<Response, JsonCall, T> reader) {
        this.accept = accept;
        this.reader = reader;
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // JsonReading gives null only where the type allows it.
    public static <T extends @Nullable Object> Reading<T> json(TypeRef<T> type) {
        return new Reading<T>(
                "application/json", (response, call) -> (T) JsonReading.read(response, type, call.codec(), call));
    }

    T read(Response response, JsonCall call) {
        return reader.apply(response, call);
    }

    /** A call and the codec that it uses. */
    interface JsonCall extends CallState {
        JsonCodec codec();
    }
}
