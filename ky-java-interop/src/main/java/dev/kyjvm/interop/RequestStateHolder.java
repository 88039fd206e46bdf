package dev.kyjvm.interop;

import dev.kyjvm.internal.bridge.GrowingList;
import dev.kyjvm.internal.bridge.NewestRequest;
import dev.kyjvm.internal.bridge.ObservedValue;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one request at a time, and holds its state for a screen. {@code A} is the type of the request's arguments, and
 * {@code T} that of its result. A new request cancels the old one, and only the newest changes the state. A failure is
 * not thrown: it goes to the state. Thread-safe.
 *
 * <pre>{@code
 * RequestStateHolder<Void, User> me = RequestStateHolder.of(() -> api.get("me").json(User.class));
 * me.listen(javax.swing.SwingUtilities::invokeLater, state -> System.out.println(state.data()));
 * me.refetch();
 * }</pre>
 *
 * <p>Close the holder when its screen goes away.
 */
public final class RequestStateHolder<A extends @Nullable Object, T extends @Nullable Object> implements AutoCloseable {
    private final BiFunction<A, Consumer<T>, CompletableFuture<T>> request;
    private final ObservedValue<State<T>> state = new ObservedValue<>(
            new State<T>(null, null, false, false), (older, newer) -> older.loading() && newer.loading());
    private final NewestRequest<A, T, State<T>> newest = new NewestRequest<A, T, State<T>>(State::new, state::set);
    private final RequestFutures futures = new RequestFutures();
    private volatile boolean closed;

    /** The request takes its arguments, and what shows a part of its result. */
    private RequestStateHolder(BiFunction<A, Consumer<T>, CompletableFuture<T>> request) {
        this.request = request;
    }

    /**
     * Starts the request at once, and again at each {@link #refetch}. The supplier runs on the thread that starts it, and
     * must not block.
     */
    public static <T extends @Nullable Object> RequestStateHolder<@Nullable Void, T> of(
            Supplier<CompletableFuture<T>> request) {
        return started((none, publish) -> request.get());
    }

    /** Like {@link #of}, for a request that takes arguments. Nothing runs until {@link #fetch} gives them. */
    public static <A extends @Nullable Object, T extends @Nullable Object> RequestStateHolder<A, T> onDemand(
            Function<? super A, CompletableFuture<T>> request) {
        return new RequestStateHolder<>((arguments, publish) -> request.apply(arguments));
    }

    /** Like {@link #of}, for a stream. The data is the list of items so far, and it is loading until the stream ends. */
    public static <T> RequestStateHolder<@Nullable Void, List<T>> ofItems(Supplier<Items<T>> stream) {
        return started((none, publish) -> collect(stream.get(), publish));
    }

    /** The state of the newest request. Before the first one, it has no data and is not loading. */
    public State<T> state() {
        return state.get();
    }

    /**
     * Gives the listener the current state, and then each new one. It runs on the executor, such as {@code
     * SwingUtilities::invokeLater}, {@code Platform::runLater} or Android's {@code handler::post}.
     *
     * <p>States arrive in order and one at a time, even on a pool of threads. A listener that is behind may miss a
     * loading state that another loading state follows, but never the end of a request. Its exception is logged.
     */
    public Registration listen(Executor executor, Consumer<? super State<T>> listener) {
        return state.listen(executor, listener)::run;
    }

    /**
     * Starts the request with these arguments, and cancels the one that is running. If both give the same future, that
     * future runs on.
     *
     * @return the state in which this request ends, which is aborted if it is cancelled or replaced, or the holder is
     *     closed. The future never fails, and cancelling it does not stop the request: {@link #abort} does.
     */
    public CompletableFuture<State<T>> fetch(A arguments) {
        CompletableFuture<Boolean> cancelled = new CompletableFuture<>();
        futures.beginStart();
        NewestRequest<A, T, State<T>>.Run run = newest.start(arguments, () -> cancelled.complete(true));
        // Asked after the start, so that a close either sees this run or is seen here.
        if (closed) {
            futures.endStart();
            State<T> aborted = run.abandon();
            state.dispatch();
            return CompletableFuture.completedFuture(aborted);
        }
        CompletableFuture<T> work = send(arguments, run);
        futures.add(work, cancelled);
        futures.endStart();
        CompletableFuture<State<T>> ended = new CompletableFuture<>();
        var unused = work.whenComplete((result, failure) -> {
            State<T> last = end(run, result, failure);
            state.dispatch();
            ended.complete(last);
        });
        state.dispatch();
        return ended;
    }

    /**
     * Like {@link #fetch}, with the last arguments.
     *
     * @throws IllegalStateException if the request takes arguments and has never been given any
     */
    public CompletableFuture<State<T>> refetch() {
        return fetch(newest.lastArguments());
    }

    /** Cancels the running request, if there is one. The state becomes aborted, and keeps its data. */
    public void abort() {
        newest.abort();
        state.dispatch();
    }

    /** Removes all listeners, and then aborts. No request is sent after this. */
    @Override
    public void close() {
        closed = true;
        state.removeListeners();
        abort();
    }

    @SuppressWarnings("NullAway") // Null is the one value of Void.
    private static <T extends @Nullable Object> RequestStateHolder<@Nullable Void, T> started(
            BiFunction<@Nullable Void, Consumer<T>, CompletableFuture<T>> request) {
        RequestStateHolder<@Nullable Void, T> holder = new RequestStateHolder<>(request);
        var unused = holder.fetch(null);
        return holder;
    }

    private static <T> CompletableFuture<List<T>> collect(Items<T> items, Consumer<List<T>> publish) {
        AtomicReference<GrowingList<T>> soFar = new AtomicReference<>(new GrowingList<>());
        CompletableFuture<Void> reading = items.forEach(item -> {
            GrowingList<T> grown = Objects.requireNonNull(soFar.get()).with(item);
            soFar.set(grown);
            publish.accept(grown);
        });
        CompletableFuture<List<T>> all = reading.thenApply(ended -> soFar.get());
        var unused = all.whenComplete((list, failure) -> reading.cancel(false));
        return all;
    }

    private CompletableFuture<T> send(A arguments, NewestRequest<A, T, State<T>>.Run run) {
        Consumer<T> publish = part -> {
            run.publish(part);
            state.dispatch();
        };
        try {
            return Objects.requireNonNull(request.apply(arguments, publish), "The request gave null, not a future");
        } catch (Throwable failure) {
            CompletableFuture<T> failed = new CompletableFuture<>();
            failed.completeExceptionally(failure);
            return failed;
        }
    }

    /** Returns the state in which the run has ended. */
    private State<T> end(NewestRequest<A, T, State<T>>.Run run, T result, @Nullable Throwable failure) {
        Throwable cause =
                failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
        AtomicReference<@Nullable State<T>> ended = new AtomicReference<>();
        if (cause == null) {
            run.succeed(result, ended::set);
        } else if (!(cause instanceof CancellationException)) {
            run.fail(cause, ended::set);
        }
        State<T> published = ended.get();
        return published == null ? run.abandon() : published;
    }

    /** What a screen shows of a request. Immutable. */
    public static final class State<T extends @Nullable Object> {
        private final @Nullable T data;
        private final @Nullable Throwable error;
        private final boolean loading;
        private final boolean aborted;

        /** Creates a state, for example for a test or a preview of a screen. */
        public State(@Nullable T data, @Nullable Throwable error, boolean loading, boolean aborted) {
            this.data = data;
            this.error = error;
            this.loading = loading;
            this.aborted = aborted;
        }

        /** The last result that arrived, or null before the first. It stays through reloads and errors. */
        public @Nullable T data() {
            return data;
        }

        /**
         * Why the newest request failed, without the {@code CompletionException} around it; null if it has not failed.
         * Starting a request clears it.
         */
        public @Nullable Throwable error() {
            return error;
        }

        /** Whether a request is running. */
        public boolean loading() {
            return loading;
        }

        /** Whether the newest request was cancelled, for example by {@link RequestStateHolder#abort}. */
        public boolean aborted() {
            return aborted;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof State<?> that
                    && loading == that.loading
                    && aborted == that.aborted
                    && Objects.equals(error, that.error)
                    && Objects.equals(data, that.data);
        }

        @Override
        public int hashCode() {
            return Objects.hash(data, error, loading, aborted);
        }

        @Override
        public String toString() {
            return "State(data=" + data + ", error=" + error + ", loading=" + loading + ", aborted=" + aborted + ")";
        }
    }
}
