package dev.kyjvm;

/** What a call does when the server answers with a redirect. */
public enum Redirect {
    /**
     * Follows up to 20 redirects by the rules of the Fetch standard. Secret headers are dropped when the origin
     * changes. This is the default.
     */
    FOLLOW,
    /**
     * Takes the redirect as the response. Like any status outside 200-299, it throws unless {@code throwHttpErrors}
     * allows it.
     */
    MANUAL,
    /** Fails the call with a {@link NetworkException}. */
    ERROR
}
