package dev.kyjvm.engine;

import java.net.InetAddress;

/** The addresses that a client may connect to. */
public final class Addresses {
    private static final Addresses ANY = new Addresses(true);
    private static final Addresses NONE = new Addresses(false);

    private final boolean allowsAll;

    private Addresses(boolean allowsAll) {
        this.allowsAll = allowsAll;
    }

    /** Every address, which is the default. */
    public static Addresses any() {
        return ANY;
    }

    /** No address. */
    public static Addresses none() {
        return NONE;
    }

    /** Whether a connection to this address is allowed. */
    public boolean allows(InetAddress address) {
        return allowsAll;
    }
}
