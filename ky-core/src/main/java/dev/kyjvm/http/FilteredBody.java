package dev.kyjvm.http;

import java.util.OptionalLong;
import java.util.function.UnaryOperator;

/** Another body whose bytes are changed while they are sent. It can be sent again if that body can. */
final class FilteredBody extends Body {
    private final Body original;
    private final UnaryOperator<ByteSource> filter;

    FilteredBody(Body original, UnaryOperator<ByteSource> filter) {
        super(original.contentType());
        this.original = original;
        this.filter = filter;
    }

    @Override
    public OptionalLong length() {
        return OptionalLong.empty();
    }

    @Override
    public boolean inMemory() {
        return false;
    }

    @Override
    public boolean spent() {
        return original.spent();
    }

    @Override
    public ByteSource open() {
        return filter.apply(original.open());
    }

    @Override
    public byte[] bytes() {
        throw StreamBody.hasNoBytes();
    }
}
