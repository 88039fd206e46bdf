package dev.kyjvm;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A server-sent event, whose data is text or a JSON value. */
public final class ServerEvent<T extends @Nullable Object> {
    private final String type;
    private final String id;
    private final T data;

    private ServerEvent(String type, String id, T data) {
        this.type = type;
        this.id = id;
        this.data = data;
    }

    public static <T extends @Nullable Object> ServerEvent<T> of(String type, String id, T data) {
        return new ServerEvent<>(type, id, data);
    }

    /** {@code message} unless the server named another. */
    public String type() {
        return type;
    }

    /** The last id that the stream has set, in this event or an earlier one; empty if there is none. */
    public String id() {
        return id;
    }

    public T data() {
        return data;
    }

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
