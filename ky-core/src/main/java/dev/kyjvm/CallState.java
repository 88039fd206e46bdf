package dev.kyjvm;

import dev.kyjvm.engine.Scheduler;
import dev.kyjvm.http.Outcome;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.options.ProgressSettings;
import dev.kyjvm.internal.threads.RealTime;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One call as its hooks see it. Only the library implements this. */
public interface CallState {
    /** A number that no other call in this process has. An error names its call by it: {@link KyException#callId()}. */
    default long id() {
        return 0;
    }

    /** The request of the current attempt; in {@code init}, the one that the options so far would make. */
    Request request();

    /** The call's options, as the {@code init} hooks have left them. */
    Options options();

    /** The values set by the {@code context} option. */
    Map<String, Object> context();

    /** A thread-safe map that the hooks of this one call share. */
    Map<String, Object> attributes();

    /** The number of the current attempt, from 1. In {@code beforeRetry} it is that of the attempt to come. */
    int attempt();

    /** Why the attempt before failed; null in the first attempt. */
    @Nullable
    KyException lastError();

    /** Such as {@code /users/:id}; null where the URL was not written as a template, and the option is not set. */
    @Nullable
    String pathTemplate();

    /** The current attempt's response, as the {@code afterResponse} hooks left it; null until there is one. */
    @Nullable
    Response response();

    /**
     * This call's value for the key, or else the key's default. It is the typed twin of {@link #attributes()}, with
     * values of its own. Thread-safe.
     */
    default <T extends @Nullable Object> T attribute(Key<T> key) {
        return key.defaultValue();
    }

    /** Keeps a value for the rest of this call, over all its attempts. Null goes back to the key's default. */
    default <T extends @Nullable Object> void setAttribute(Key<T> key, @Nullable T value) {
        throw new UnsupportedOperationException("This CallState is not the library's, and keeps no typed attributes");
    }

    /** Runs every wait of this call: the {@code scheduler} option, or else real time. */
    default Scheduler scheduler() {
        Scheduler own = options().scheduler();
        return own == null ? RealTime.INSTANCE : own;
    }

    /**
     * Whether the body goes to a stream or a file. A response from 200 to 299 then comes back before its body, and
     * cannot be read by a hook, stored or shared.
     */
    default boolean streams() {
        return false;
    }

    /** Whether someone listens to this call's progress, which two requests at once would confuse. */
    default boolean reportsProgress() {
        return ProgressSettings.hasListeners(options());
    }

    /** For {@code beforeRetry} to return: {@code send()} gives the last response, and a read throws the last error. */
    Outcome stop();

    /** For {@code afterResponse} to return: tries again, whatever the method and status, within the retry limit. */
    Outcome retry();

    /** Like {@link #retry()}, after this delay instead of the policy's. */
    Outcome retry(Duration delay);
}
