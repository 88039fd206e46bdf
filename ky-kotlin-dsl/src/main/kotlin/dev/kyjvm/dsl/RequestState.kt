package dev.kyjvm.dsl

import java.util.Objects

/** What a screen shows of a request. The [data] is the last that arrived, and stays through reloads and errors. */
public class RequestState<out T>(
    public val data: T? = null,
    public val error: Throwable? = null,
    public val loading: Boolean = false,
    public val aborted: Boolean = false,
) {
    override fun equals(other: Any?): Boolean =
        other is RequestState<*> && loading == other.loading && aborted == other.aborted && error == other.error &&
            data == other.data

    override fun hashCode(): Int = Objects.hash(data, error, loading, aborted)

    override fun toString(): String = "RequestState(data=$data, error=$error, loading=$loading, aborted=$aborted)"
}
