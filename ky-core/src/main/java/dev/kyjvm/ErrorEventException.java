package dev.kyjvm;

import dev.kyjvm.http.Response;
import dev.kyjvm.internal.format.json.ServerReason;

/**
 * A typed stream brought an error that its type has no place for: an event of the type {@code error}, or an event or
 * JSON line with an {@code error} member. The message ends with the server's reason, with the request's secrets masked.
 */
public final class ErrorEventException extends KyException {
    private static final long serialVersionUID = 1L;

    private final transient ServerEvent<String> event;

    /** Makes this error for a call. The library does so itself; a test or a stage of your own may too. */
    public ErrorEventException(ServerEvent<String> event, Response response, CallState call) {
        super("the server sent an error in the stream", null, ServerReason.inItem(event.data(), response, call), call);
        this.event = event;
    }

    /** With its data as text. A JSON line is the data of an event of the type {@code message}. */
    public ServerEvent<String> event() {
        return event;
    }
}
