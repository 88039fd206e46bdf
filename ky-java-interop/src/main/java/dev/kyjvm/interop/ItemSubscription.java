package dev.kyjvm.interop;

import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.bridge.Background;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** One subscriber's run of a streamed call. Its signals never overlap, and none comes before onSubscribe returns. */
@BeyondAndroid26
final class ItemSubscription<T> implements Flow.Subscription {
    private final Items<T> items;
    private final Object signalling = new Object();
    private final CompletableFuture<Boolean> wanted = new CompletableFuture<>();
    private final CompletableFuture<Boolean> outcome = new CompletableFuture<>();
    private volatile Flow.@Nullable Subscriber<? super T> subscriber;
    private CompletableFuture<Boolean> moreDemand = new CompletableFuture<>();
    private long demand;

    /** Gives back the item that waits for demand, if one does. */
    private @Nullable Runnable giveBackWaiting;

    private ItemSubscription(Items<T> items, Flow.Subscriber<? super T> subscriber) {
        this.items = items;
        this.subscriber = subscriber;
    }

    static <T> void start(Items<T> items, Flow.Subscriber<? super T> subscriber) {
        ItemSubscription<T> subscription = new ItemSubscription<>(items, subscriber);
        subscriber.onSubscribe(subscription);
        var unusedEnd = subscription.outcome.whenComplete((ignored, failure) -> subscription.signalEnd(failure));
        var unusedStart = subscription.wanted.thenRun(subscription::run);
    }

    @Override
    public void request(long count) {
        if (count <= 0) {
            outcome.completeExceptionally(
                    new IllegalArgumentException("A non-positive subscription request: " + count));
            return;
        }
        CompletableFuture<Boolean> waiting;
        synchronized (this) {
            demand = demand + count < 0 ? Long.MAX_VALUE : demand + count;
            waiting = moreDemand;
        }
        waiting.complete(true);
        wanted.complete(true);
    }

    @Override
    public void cancel() {
        subscriber = null;
        outcome.complete(false);
        synchronized (this) {
            if (giveBackWaiting != null) {
                giveBackWaiting.run();
            }
        }
    }

    private void run() {
        if (outcome.isDone()) {
            return;
        }
        CompletableFuture<Void> call = items.forEachAsync(this::signalNext);
        var unusedEnd = call.whenComplete((ignored, failure) -> {
            if (failure == null) {
                outcome.complete(true);
            } else {
                outcome.completeExceptionally(failure);
            }
        });
        var unusedStop = outcome.whenComplete((ignored, failure) -> call.cancel(false));
    }

    private CompletionStage<?> signalNext(T item) {
        synchronized (this) {
            giveBackWaiting = null;
            if (demand == 0 && subscriber != null) {
                giveBackWaiting = () -> items.giveBack(item);
                moreDemand = new CompletableFuture<>();
                // Off the thread that requests more, which may be inside onNext already.
                return moreDemand.thenComposeAsync(ignored -> signalNext(item), Background.executor());
            }
            demand--;
        }
        synchronized (signalling) {
            Flow.Subscriber<? super T> active = subscriber;
            if (active == null) {
                items.giveBack(item);
            } else {
                active.onNext(item);
            }
        }
        return wanted;
    }

    private void signalEnd(@Nullable Throwable failure) {
        Flow.Subscriber<? super T> active = subscriber;
        if (active == null) {
            return;
        }
        synchronized (signalling) {
            subscriber = null;
            if (failure == null) {
                active.onComplete();
            } else {
                active.onError(failure);
            }
        }
    }
}
