package dev.kyjvm.internal.address;

import java.net.InetAddress;
import java.net.UnknownHostException;
import org.jspecify.annotations.Nullable;

/** Carries the filter's refusal through an engine, which takes it for a failed look-up. */
public final class RefusedAddress extends UnknownHostException {
    private static final long serialVersionUID = 1L;

    public final InetAddress address;

    RefusedAddress(InetAddress address) {
        super("the address " + address.getHostAddress() + " is refused; addresses sets which are allowed");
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
