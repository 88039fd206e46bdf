package dev.kyjvm.internal.feature.redirect;

import java.io.IOException;

/** A redirect that cannot be followed, and would be the same on a retry. */
public final class RedirectRefusal extends IOException {
    private static final long serialVersionUID = 1L;

    public RedirectRefusal(String message) {
        super(message);
    }
}
