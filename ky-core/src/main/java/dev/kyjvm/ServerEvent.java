package dev.kyjvm;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One server-sent event. Its data is text, or a JSON value that has been bound to {@code T}. */
public final class ServerEvent<T extends @Nullable Object> {
    private final String type;
    private final String id;
    private final T data;

    private ServerEvent(String type, String id, T data) {
        this.type = type;
        this.id = id;
        this.data = data;
    }

    /** Creates an event, for example for a test of code that takes one. */
    public static <T extends @Nullable Object> ServerEvent<T> of(String type, String id, T data) {
        return new ServerEvent<>(type, id, data);
    }

    /** The value of the event's {@code event} field, or {@code message} if it has none. */
    public String type() {
        return type;
    }

    /** The last id that the stream has set, in this event or an earlier one; empty if there is none. */
    public String id() {
        return id;
    }

    /** The event's {@code data} lines, joined by line feeds. In a typed stream, it is the value read from that text. */
    public T data() {
        return data;
    }

    /** Returns an event with the same type and id and this data, as a {@code transformChunk} hook may need. */
    public <U extends @Nullable Object> ServerEvent<U> withData(U data) {
        return new ServerEvent<>(type, id, data);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ServerEvent<?> that
                && type.equals(that.type)
                && id.equals(that.id)
                && Objects.equals(data, that.data);
    }

    @Override
    public int hashCode() {
        return Objects.hash(type, id, data);
    }

    @Override
    public String toString() {
        return "ServerEvent(type=" + type + ", id=" + id + ", data=" + data + ")";
    }
}
