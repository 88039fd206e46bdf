package dev.kyjvm.http;

import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A body that is read while it is sent. */
final class StreamBody extends Body {
    private final Supplier<ByteSource> opener;
    private final Supplier<OptionalLong> length;
    private final boolean oneShot;
    private final AtomicBoolean opened = new AtomicBoolean();

    StreamBody(
            Supplier<ByteSource> opener, Supplier<OptionalLong> length, boolean oneShot, @Nullable String contentType) {
        super(contentType);
        this.opener = opener;
        this.length = length;
        this.oneShot = oneShot;
    }

    @Override
    public OptionalLong length() {
        return length.get();
    }

    @Override
    public boolean inMemory() {
        return false;
    }

    @Override
    public boolean spent() {
        return oneShot && opened.get();
    }

    @Override
    public ByteSource open() {
        if (opened.getAndSet(true) && oneShot) {
            throw new IllegalStateException("This one-shot body was sent already");
        }
        return opener.get();
    }

    @Override
    public byte[] bytes() {
        throw hasNoBytes();
    }

    static IllegalStateException hasNoBytes() {
        return new IllegalStateException(
                "This body is streamed, so it has no bytes(): check inMemory(), or read open()");
    }

    void discard() {
        if (oneShot && !opened.getAndSet(true)) {
            opener.get().close();
        }
    }
}
