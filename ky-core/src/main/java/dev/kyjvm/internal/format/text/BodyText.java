package dev.kyjvm.internal.format.text;

import dev.kyjvm.http.Response;
import dev.kyjvm.internal.access.ResponseMetadata;

/** Decides whether a response's bytes may be handed to {@link TextDecoding}. */
public final class BodyText {
    private BodyText() {}

    /** False for a body that is streamed, or still has a content coding. */
    public static boolean isReadable(Response response) {
        return !response.streamed() && ResponseMetadata.codingRefusal(response) == null;
    }

    /**
     * Returns the buffered body, not a copy. A coded body fails as a missing charset does, so one catch serves both.
     *
     * @throws UnreadableTextException if the body still has a content coding
     */
    public static byte[] readableBytes(Response response) {
        String refusal = ResponseMetadata.codingRefusal(response);
        if (refusal != null) {
            throw new UnreadableTextException(refusal);
        }
        return ResponseMetadata.bodyOf(response);
    }
}
