package dev.kyjvm;

import dev.kyjvm.http.Request;
import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.access.ErrorInternals;
import dev.kyjvm.internal.format.text.PlainText;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A call failed. The message gives the method, the URL with its secrets masked, and what happened, on one line.
 *
 * <p>A hook or interceptor can throw one of its own, or a subclass. Made with the call's {@link CallState}, it counts
 * as that call's error, and so passes the {@code beforeError} hooks:
 *
 * <pre>{@code
 * api.extend(o -> o.afterResponse((response, call) -> {
 *     if (!response.headers().contains("X-Signature")) {
 *         throw new KyException("the reply has no signature", call, null);
 *     }
 *     return response;
 * }));
 * }</pre>
 *
 * <p>Where calls share an exchange, each gets a shallow copy of its error, of the same class.
 */
public class KyException extends RuntimeException implements Cloneable {
    private static final long serialVersionUID = 1L;

    static {
        Backdoor.install(KyException.class, error -> error.new Internals());
    }

    private final String what;

    // Only a copy that nobody holds yet changes these.
    private transient Request request;
    private transient Map<String, Object> context;
    private transient long callId;
    private int attempts;
    private @Nullable String messageOfCopy;

    private volatile String remarks = "";

    /** Makes an error of that call. {@code what} says what happened, and must hold no secret. */
    public KyException(String what, CallState call, @Nullable Throwable cause) {
        super(messageOf(what, call), cause);
        this.what = what;
        request = call.request();
        context = call.context();
        callId = call.id();
        attempts = call.attempt();
    }

    @Override
    public String getMessage() {
        return (messageOfCopy == null ? super.getMessage() : messageOfCopy) + remarks;
    }

    /** The request of the last attempt, before credentials were added and before any redirect. */
    public final Request request() {
        return request;
    }

    /** The values that the call's {@code context} option set. */
    public final Map<String, Object> context() {
        return context;
    }

    /** How many attempts the call had made, counting the one that failed. */
    public final int attempts() {
        return attempts;
    }

    /** The {@link CallState#id()} of the call that failed. It tells a call's own errors from those of nested calls. */
    public final long callId() {
        return callId;
    }

    /**
     * This error as that of another call. It clones, since that alone keeps the class and fields of a user's subclass.
     */
    KyException copyFor(CallState call) {
        KyException copy;
        try {
            copy = (KyException) super.clone();
        } catch (CloneNotSupportedException impossible) {
            throw new AssertionError(impossible);
        }
        copy.messageOfCopy = messageOf(what, call);
        copy.request = call.request();
        copy.context = call.context();
        copy.callId = call.id();
        copy.attempts = call.attempt();
        return copy;
    }

    final String what() {
        return what;
    }

    private static String messageOf(String what, CallState call) {
        String attempts = call.attempt() > 1 ? " (after " + call.attempt() + " attempts)" : "";
        return call.request() + ": " + PlainText.of(what) + attempts;
    }

    private synchronized void addRemark(String remark) {
        remarks += PlainText.of(remark);
    }

    private final class Internals implements ErrorInternals {
        @Override
        public void append(String text) {
            addRemark(text);
        }

        @Override
        public KyException copyFor(CallState call) {
            return KyException.this.copyFor(call);
        }
    }
}
