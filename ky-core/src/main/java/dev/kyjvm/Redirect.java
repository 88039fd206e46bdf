package dev.kyjvm;

/** What to do with a redirect. */
public enum Redirect {
    /** Follow it by the Fetch rules, at most 20 times. */
    FOLLOW,
    /** Treat it as the answer, which like any status outside 200-299 throws by default. */
    MANUAL,
    /** Fail with a {@link NetworkException}. */
    ERROR
}
