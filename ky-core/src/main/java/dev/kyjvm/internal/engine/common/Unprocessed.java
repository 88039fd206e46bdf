package dev.kyjvm.internal.engine.common;

/**
 * A server has declared that it did not act on the request, but part of a streamed body has been read. Only
 * the pipeline can open that body again.
 */
public final class Unprocessed extends BrokenReply {
    /** A server that limits the requests of each connection can refuse one several times in a row, under load. */
    public static final int MOST_RESENDS = 20;

    private static final long serialVersionUID = 1L;

    public Unprocessed() {
        super("the server refused the request without acting on it");
    }
}
