package dev.kyjvm;

import dev.kyjvm.http.Request;
import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.access.ErrorInternals;
import dev.kyjvm.internal.format.text.PlainText;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A call failed. The message is one line. It gives the method, the URL with its secrets masked, what happened, the
 * attempts if there were several, and last the server's reason if there is one.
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
    private final @Nullable Integer errorStatus;

    // Only a copy that nobody holds yet changes these.
    private transient Request request;
    private transient Map<String, Object> context;
    private transient long callId;
    private int attempts;
    private @Nullable String messageOfCopy;

    /** Null in an error that release 0.1.0 has serialized. */
    private AttemptRecord @Nullable [] history;

    private volatile String remarks = "";
    private volatile @Nullable String serversReason;

    /** Makes an error of that call. {@code what} says what happened, and must hold no secret. */
    public KyException(String what, CallState call, @Nullable Throwable cause) {
        this(what, call, cause, null, AttemptHistory.of(call, what, null));
    }

    /** For an error whose message ends with a reason, which is masked already and can be empty. */
    KyException(String what, @Nullable Integer errorStatus, String serversReason, CallState call) {
        this(what, call, null, errorStatus, AttemptHistory.of(call, what, errorStatus));
        this.serversReason = serversReason;
    }

    private KyException(
            String what,
            CallState call,
            @Nullable Throwable cause,
            @Nullable Integer errorStatus,
            AttemptRecord[] history) {
        super(messageOf(what, call, history), cause);
        this.what = what;
        this.errorStatus = errorStatus;
        this.history = history;
        request = call.request();
        context = call.context();
        callId = call.id();
        attempts = call.attempt();
    }

    @Override
    public String getMessage() {
        String ours = (messageOfCopy == null ? super.getMessage() : messageOfCopy) + remarks;
        String reason = serversReason;
        if (reason == null || reason.isEmpty()) {
            return ours;
        }
        return ours + (remarks.isEmpty() ? ": " : "; the server said: ") + reason;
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

    /**
     * The call's attempts up to this error, oldest first. Of more than 100, it has the first and the latest 99. The list
     * cannot be modified, and later attempts do not change it.
     */
    public List<AttemptRecord> attemptHistory() {
        return history == null ? Collections.emptyList() : Collections.unmodifiableList(Arrays.asList(history));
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
        AttemptRecord[] callsHistory = AttemptHistory.of(call, what, errorStatus);
        copy.history = callsHistory;
        copy.messageOfCopy = messageOf(what, call, callsHistory);
        if (serversReason != null && !call.options().showServerReason()) {
            copy.serversReason = null;
        }
        copy.request = call.request();
        copy.context = call.context();
        copy.callId = call.id();
        copy.attempts = call.attempt();
        return copy;
    }

    final String what() {
        return what;
    }

    private static String messageOf(String what, CallState call, AttemptRecord[] history) {
        return call.request() + ": " + PlainText.of(what) + AttemptHistory.describe(history);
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
