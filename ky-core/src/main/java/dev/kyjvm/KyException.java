package dev.kyjvm;

import dev.kyjvm.http.Request;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A call failed. The message gives the method, the URL with its secrets masked, and what happened. */
public class KyException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Request request;
    private final transient Map<String, Object> context;
    private final int attempts;

    public KyException(String what, CallState call, @Nullable Throwable cause) {
        super(
                call.request() + ": " + what + (call.attempt() > 1 ? " (after " + call.attempt() + " attempts)" : ""),
                cause);
        request = call.request();
        context = call.context();
        attempts = call.attempt();
    }

    public final Request request() {
        return request;
    }

    public final Map<String, Object> context() {
        return context;
    }

    public final int attempts() {
        return attempts;
    }
}
