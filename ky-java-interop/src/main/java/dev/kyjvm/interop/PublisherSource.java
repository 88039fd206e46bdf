package dev.kyjvm.interop;

import dev.kyjvm.http.ByteSource;
import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.bridge.Background;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Subscribes at the first read, and requests one buffer for each. */
@BeyondAndroid26
final class PublisherSource implements ByteSource, Flow.Subscriber<ByteBuffer> {
    private final Flow.Publisher<ByteBuffer> publisher;
    private final AtomicBoolean started = new AtomicBoolean();
    private final CompletableFuture<Flow.Subscription> subscription = new CompletableFuture<>();
    private final CompletableFuture<@Nullable ByteBuffer> end = new CompletableFuture<>();
    private volatile CompletableFuture<@Nullable ByteBuffer> pending = new CompletableFuture<>();

    PublisherSource(Flow.Publisher<ByteBuffer> publisher) {
        this.publisher = publisher;
    }

    @Override
    @SuppressWarnings("NullAway") // javac 17 does not show it the type annotations of another module.
    public CompletableFuture<@Nullable ByteBuffer> read() {
        CompletableFuture<@Nullable ByteBuffer> next = new CompletableFuture<>();
        pending = next;
        if (end.isDone()) {
            return end;
        }
        // A publisher may do its work, and block, inside subscribe and request.
        Background.executor().execute(() -> {
            try {
                if (started.compareAndSet(false, true)) {
                    publisher.subscribe(this);
                }
                var unused = subscription.thenAccept(this::requestOne).whenComplete((ignored, failure) -> {
                    if (failure != null) {
                        onError(failure);
                    }
                });
            } catch (RuntimeException failure) {
                onError(failure);
            }
        });
        return next;
    }

    @Override
    public void close() {
        var unused = subscription.thenAccept(active -> Background.executor().execute(active::cancel));
    }

    @Override
    public void onSubscribe(Flow.Subscription offered) {
        if (!subscription.complete(offered)) {
            offered.cancel();
        }
    }

    @Override
    public void onNext(ByteBuffer chunk) {
        // Copied, since a publisher may use its buffer again once this returns.
        byte[] bytes = new byte[chunk.remaining()];
        chunk.duplicate().get(bytes);
        if (!pending.complete(ByteBuffer.wrap(bytes))) {
            onError(new IllegalStateException("the publisher sent more than was requested"));
        }
    }

    @Override
    public void onError(Throwable failure) {
        end.completeExceptionally(failure);
        pending.completeExceptionally(failure);
    }

    @Override
    public void onComplete() {
        if (end.complete(null)) {
            pending.complete(null);
        }
    }

    /** Requests must not overlap, and the next read can come before this one has returned. */
    private synchronized void requestOne(Flow.Subscription active) {
        active.request(1);
    }
}
