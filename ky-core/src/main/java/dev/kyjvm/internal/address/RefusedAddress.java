package dev.kyjvm.internal.address;

import java.net.InetAddress;
import java.net.UnknownHostException;
import org.jspecify.annotations.Nullable;

/** Carries the filter's refusal through an engine, which takes it for a failed look-up. */
public final class RefusedAddress extends UnknownHostException {
    private static final long serialVersionUID = 1L;

    public final InetAddress address;

    /** The message leaves the address out, or whoever gave the URL could map the inner network from the errors. */
    RefusedAddress(String host, InetAddress address) {
        super("the host " + host + " is refused, since the addresses option allows none of its addresses");
        this.address = address;
    }

    /** The refusal among the causes of this failure, if any. */
    public static @Nullable RefusedAddress among(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof RefusedAddress refusal) {
                return refusal;
            }
        }
        return null;
    }
}
