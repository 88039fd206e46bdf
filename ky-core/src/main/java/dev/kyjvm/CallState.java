package dev.kyjvm;

import dev.kyjvm.http.Outcome;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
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

    /** For {@code beforeRetry} to return: {@code send()} gives the last response, and a read throws the last error. */
    Outcome stop();

    /** For {@code afterResponse} to return: tries again, whatever the method and status, within the retry limit. */
    Outcome retry();

    /** Like {@link #retry()}, after this delay instead of the policy's. */
    Outcome retry(Duration delay);
}
