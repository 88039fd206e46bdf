package dev.kyjvm.dsl

import java.util.Objects

/** What a screen shows of a request, as a [RequestHolder] publishes it. Immutable. */
public class RequestState<out T>(
    /** The last result that arrived, or null before the first. It stays through reloads and errors. */
    public val data: T? = null,
    /** Why the newest request failed, or null if it has not failed. Starting a request clears it. */
    public val error: Throwable? = null,
    /** Whether a request is running. */
    public val loading: Boolean = false,
    /** Whether the newest request was cancelled, by [RequestHolder.abort] or by the end of its scope. */
    public val aborted: Boolean = false,
) {
    override fun equals(other: Any?): Boolean =
        other is RequestState<*> && loading == other.loading && aborted == other.aborted && error == other.error &&
            data == other.data

    override fun hashCode(): Int = Objects.hash(data, error, loading, aborted)

    override fun toString(): String = "RequestState(data=$data, error=$error, loading=$loading, aborted=$aborted)"
}
