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
 * The items of a streamed call that has not started. Each method here starts it anew, and reads on only when the last
 * item was taken. {@link Publishers#of} gives them as a {@code Flow.Publisher}.
 */
@CheckReturnValue
public final class Items<T> {
    private static final CompletableFuture<Boolean> TAKEN = CompletableFuture.completedFuture(true);

    private final PreparedStream<T> items;

    Items(PreparedStream<T> items) {
        this.items = items;
    }

    /** The action may block. Its exception, or cancelling the future, ends the call and frees the connection. */
    public CompletableFuture<Void> forEach(Consumer<? super T> action) {
        return forEachAsync(item -> {
            action.accept(item);
            return TAKEN;
        });
    }

    /** Like {@link #forEach}, but it waits for each stage without holding a thread. */
    public CompletableFuture<Void> forEachAsync(Function<? super T, ? extends CompletionStage<?>> action) {
        return items.start(action);
    }

    /** Collects all items in memory. */
    public CompletableFuture<List<T>> toList() {
        List<T> all = new ArrayList<>();
        CompletableFuture<Void> run = forEach(all::add);
        CompletableFuture<List<T>> list = run.thenApply(ended -> all);
        var unused = list.whenComplete((value, failure) -> run.cancel(false));
        return list;
    }

    /** A blocking stream, which starts the call at its first item and runs it on the reading thread. Close it to stop early. */
    public Stream<T> stream() {
        BlockingItems<T> iterator = items.block();
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(iterator, Spliterator.ORDERED), false)
                .onClose(iterator::close);
    }
}
