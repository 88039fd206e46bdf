package dev.kyjvm.interop;

/** A listener's place at a {@link RequestStateHolder} or a {@link KyHolder}. Only the library implements this. */
public interface Registration extends AutoCloseable {
    /**
     * Removes the listener, and drops what it has yet to get. Where its executor is one thread and this is called on that
     * thread, the listener is never called again. Safe from any thread and more than once.
     */
    @Override
    void close();
}
