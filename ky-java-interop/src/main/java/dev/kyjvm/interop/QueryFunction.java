package dev.kyjvm.interop;

import dev.kyjvm.Options;
import dev.kyjvm.internal.bridge.QueryKey;
import dev.kyjvm.json.TypeRef;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns a query cache's key into a GET, and reads the reply as JSON. A map in the key gives search parameters, and
 * a single value gives one encoded path segment. Immutable and thread-safe.
 *
 * <pre>{@code
 * QueryFunction<User> load = QueryFunction.of(api, User.class);
 * User user = load.apply(List.of("users", 7, Map.of("fields", "name"))).join(); // GET users/7?fields=name
 * }</pre>
 */
public final class QueryFunction<T extends @Nullable Object> implements Function<List<?>, CompletableFuture<T>> {
    private final Ky client;
    private final TypeRef<T> type;
    private final Consumer<Options.Builder> options;

    private QueryFunction(Ky client, TypeRef<T> type, Consumer<Options.Builder> options) {
        this.client = client;
        this.type = type;
        this.options = options;
    }

    /** Creates a function whose calls go through this client, and give this type. */
    public static <T> QueryFunction<T> of(Ky client, Class<T> type) {
        return of(client, TypeRef.of(type));
    }

    /** Like {@link #of(Ky, Class)}, for a generic type. */
    public static <T extends @Nullable Object> QueryFunction<T> of(Ky client, TypeRef<T> type) {
        return new QueryFunction<>(client, type, unchanged -> {});
    }

    /** A copy whose calls also have these options. The function runs for each call, after the key has been applied. */
    public QueryFunction<T> with(Consumer<Options.Builder> more) {
        return new QueryFunction<>(client, type, options.andThen(more));
    }

    /**
     * Starts the call for this key. Cancelling the future cancels the call.
     *
     * @throws IllegalArgumentException if the key has no segment, or one that is null or a collection
     */
    @Override
    public CompletableFuture<T> apply(List<?> key) {
        QueryKey query = new QueryKey(key);
        Consumer<Options.Builder> fromKey = query::fill;
        return client.get(query.template(), fromKey.andThen(options)).json(type);
    }
}
