package dev.kyjvm.interop;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.kyjvm.internal.bridge.BlockingItems;
import dev.kyjvm.internal.bridge.PreparedStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * The items of a streamed call that has not started. Each method starts the call anew. The next item is read only when
 * the last one has been taken, so a slow consumer slows the server. {@link Publishers#of} gives the items as a
 * {@code Flow.Publisher}.
 *
 * <pre>{@code
 * try (Stream<Order> orders = api.get("orders").jsonLines(Order.class).stream()) {
 *     orders.limit(10).forEach(System.out::println);
 * }
 * }</pre>
 *
 * <p>An error status fails the call before its first item. A broken connection is retried only until an item has been
 * delivered, though server-sent events can reconnect.
 */
@CheckReturnValue
public final class Items<T> {
    private static final CompletableFuture<Boolean> TAKEN = CompletableFuture.completedFuture(true);

    private final PreparedStream<T> items;

    Items(PreparedStream<T> items) {
        this.items = items;
    }

    /**
     * Starts the call, and passes each item to the action, in order and on a worker thread. The action may block. The
     * future completes when the stream ends. An exception from the action, or cancelling the future, ends the call and
     * frees the connection.
     */
    public CompletableFuture<Void> forEach(Consumer<? super T> action) {
        return forEachAsync(item -> {
            action.accept(item);
            return TAKEN;
        });
    }

    /** Like {@link #forEach}, but the next item is read when the action's stage completes. No thread waits for it. */
    public CompletableFuture<Void> forEachAsync(Function<? super T, ? extends CompletionStage<?>> action) {
        return items.start(action);
    }

    /** Starts the call, and collects all items in memory. Do not use it for a stream that never ends. */
    public CompletableFuture<List<T>> toList() {
        List<T> all = new ArrayList<>();
        CompletableFuture<Void> run = forEach(all::add);
        CompletableFuture<List<T>> list = run.thenApply(ended -> all);
        var unused = list.whenComplete((value, failure) -> run.cancel(false));
        return list;
    }

    /**
     * A blocking stream of the items. The call starts when the first item is asked for, and runs on the reading thread,
     * where its failure is thrown. If you stop before the end, close the stream to free the connection.
     */
    public Stream<T> stream() {
        return streamOf(items.block());
    }

    static <T> Stream<T> streamOf(BlockingItems<T> iterator) {
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(iterator, Spliterator.ORDERED), false)
                .onClose(iterator::close);
    }

    /** For an item that {@link #forEachAsync} has passed on, and that its subscriber has left without. */
    void giveBack(T item) {
        items.giveBack(item);
    }
}
