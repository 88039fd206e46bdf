package dev.kyjvm.internal.engine.cio;

import dev.kyjvm.internal.engine.common.BrokenReply;

/** CIO cannot speak to this origin, though another engine could. */
final class CioLimitException extends BrokenReply {
    private static final long serialVersionUID = 1L;

    /** Whether no byte of the request has left, so that another engine can take it over. */
    final boolean nothingSent;

    final String what;

    CioLimitException(String what, boolean nothingSent) {
        super("the CIO engine cannot " + what + "; use OkHttpEngine");
        this.what = what;
        this.nothingSent = nothingSent;
    }
}
