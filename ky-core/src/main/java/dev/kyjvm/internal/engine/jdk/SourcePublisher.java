package dev.kyjvm.internal.engine.jdk;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.UnprocessedRequestException;
import dev.kyjvm.http.ByteSource;
import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.engine.common.BrokenReply;
import dev.kyjvm.internal.format.bytes.Buffers;
import dev.kyjvm.internal.threads.RealTime;
import dev.kyjvm.internal.threads.Workers;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A streamed request body for the JDK's client. It is read once, however often the client subscribes. */
@BeyondAndroid26
final class SourcePublisher implements HttpRequest.BodyPublisher {
    private static final int SMALL_BODY = 64 * 1024;

    private final ByteSource source;
    private final Duration pause;
    private final long length;
    private final boolean resendsOnlyUnprocessed;
    private final AtomicReference<@Nullable Object> reader = new AtomicReference<>();

    SourcePublisher(ByteSource source, EngineRequest request, Duration pause) {
        this.source = source;
        length = request.contentLength();
        this.pause = length >= 0 && length <= SMALL_BODY ? Duration.ZERO : pause;
        resendsOnlyUnprocessed = !JdkLimits.resendsUnasked(request);
    }

    @Override
    public long contentLength() {
        return length;
    }

    @Override
    public void subscribe(Flow.Subscriber<? super ByteBuffer> subscriber) {
        Reader subscription = new Reader(subscriber);
        subscriber.onSubscribe(subscription);
        if (pause.isZero()) {
            subscription.readNext();
        } else {
            RealTime.INSTANCE.schedule(pause, subscription::readNext);
        }
    }

    @BeyondAndroid26
    private final class Reader implements Flow.Subscription {
        private final Flow.Subscriber<? super ByteBuffer> subscriber;
        private long demand;
        private boolean busy = true;
        private volatile boolean cancelled;

        Reader(Flow.Subscriber<? super ByteBuffer> subscriber) {
            this.subscriber = subscriber;
        }

        @Override
        public synchronized void request(long count) {
            demand = demand + count < 0 ? Long.MAX_VALUE : demand + count;
            readIfWanted();
        }

        @Override
        public void cancel() {
            cancelled = true;
        }

        private synchronized void readIfWanted() {
            if (!busy && !cancelled && demand > 0) {
                busy = true;
                demand--;
                Workers.POOL.execute(this::read);
            }
        }

        private void read() {
            if (!reader.compareAndSet(null, this) && reader.get() != this) {
                subscriber.onError(
                        resendsOnlyUnprocessed
                                ? new UnprocessedRequestException()
                                : new BrokenReply(
                                        "the connection ended, and a streamed body is not sent again unasked"));
                return;
            }
            var unused = source.read().whenComplete((chunk, failure) -> {
                if (failure != null) {
                    subscriber.onError(new IOException("the request's body could not be read", failure));
                } else if (chunk == null) {
                    subscriber.onComplete();
                } else {
                    // Copied, since the client queues it while the source reads on.
                    subscriber.onNext(ByteBuffer.wrap(Buffers.copy(chunk)));
                    readNext();
                }
            });
        }

        synchronized void readNext() {
            busy = false;
            readIfWanted();
        }
    }
}
