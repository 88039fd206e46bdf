package dev.kyjvm.internal.engine.cio;

import dev.kyjvm.internal.engine.common.BrokenReply;
import java.io.IOException;
import java.util.Arrays;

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

    /** The same failure, for a request that the JDK's client can never take over. */
    IOException underAddressRules() {
        IOException failure = new BrokenReply(
                "the CIO engine cannot " + what + "; with dns or addresses, use NettyEngine or OkHttpEngine");
        Arrays.stream(getSuppressed()).forEach(failure::addSuppressed);
        return failure;
    }
}
