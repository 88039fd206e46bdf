package dev.kyjvm;

import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.access.ErrorInternals;
import dev.kyjvm.internal.format.text.PlainText;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A call failed. The message gives the method, the URL with its secrets masked, and what happened, on one line. */
public class KyException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    static {
        Backdoor.install(KyException.class, error -> (ErrorInternals) error::addRemark);
    }

    private final transient Request request;
    private final transient Map<String, Object> context;
    private final int attempts;
    private volatile String remarks = "";

    public KyException(String what, CallState call, @Nullable Throwable cause) {
        super(
                call.request() + ": " + PlainText.of(what)
                        + (call.attempt() > 1 ? " (after " + call.attempt() + " attempts)" : ""),
                cause);
        request = call.request();
        context = call.context();
        attempts = call.attempt();
    }

    @Override
    public String getMessage() {
        return super.getMessage() + remarks;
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

    private synchronized void addRemark(String remark) {
        remarks += PlainText.of(remark);
    }
}
