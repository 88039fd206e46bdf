package dev.kyjvm.interop;

import dev.kyjvm.http.Body;
import dev.kyjvm.internal.android.BeyondAndroid26;
import java.nio.ByteBuffer;
import java.util.concurrent.Flow;

/** Converts to and from {@link Flow.Publisher}. On Android, this class needs API 30. */
@BeyondAndroid26
public final class Publishers {
    private Publishers() {}

    /**
     * A cold publisher of the items. Each subscriber gets a call of its own, which starts at its first request. A
     * failure goes to {@code onError}, and cancelling the subscription cancels the call.
     */
    public static <T> Flow.Publisher<T> of(Items<T> items) {
        return subscriber -> ItemSubscription.start(items, subscriber);
    }

    /**
     * A request body of unknown length, which asks the publisher for one buffer at a time. It is one-shot, so neither a
     * retry nor a redirect can send it again.
     */
    public static Body body(Flow.Publisher<ByteBuffer> chunks) {
        return Body.ofSource(new PublisherSource(chunks));
    }

    /** Like {@link #body(Flow.Publisher)}, with a Content-Length. A publisher of more or fewer bytes fails the call. */
    public static Body body(Flow.Publisher<ByteBuffer> chunks, long length) {
        return Body.ofSource(new PublisherSource(chunks), length);
    }
}
