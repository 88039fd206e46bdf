package dev.kyjvm.interop;

import dev.kyjvm.http.Body;
import dev.kyjvm.internal.android.BeyondAndroid26;
import java.nio.ByteBuffer;
import java.util.concurrent.Flow;

/** Bridges to {@link Flow.Publisher}. They stand apart because Android has that type only from API 30. */
@BeyondAndroid26
public final class Publishers {
    private Publishers() {}

    /** A cold publisher: each subscriber's first request starts the call anew. */
    public static <T> Flow.Publisher<T> of(Items<T> items) {
        return subscriber -> ItemSubscription.start(items, subscriber);
    }

    /** A one-shot body, which requests one buffer at a time. */
    public static Body body(Flow.Publisher<ByteBuffer> chunks) {
        return Body.ofSource(new PublisherSource(chunks));
    }

    public static Body body(Flow.Publisher<ByteBuffer> chunks, long length) {
        return Body.ofSource(new PublisherSource(chunks), length);
    }
}
