package dev.kyjvm;

import java.net.InetAddress;

/**
 * The {@code addresses} option allows none of a host's addresses. No connection to that host was tried, and no retry
 * follows. The message names the host but not the address behind a name, since a service may pass it on to its users.
 */
public final class AddressRefusedException extends KyException {
    private static final long serialVersionUID = 1L;

    private final InetAddress address;

    /** Makes this error for a call. The library does so itself; a test or a stage of your own may too. */
    public AddressRefusedException(String what, InetAddress address, CallState call) {
        super(what, call, null);
        this.address = address;
    }

    /** The address that was refused. If the host has several, it is the first. */
    public InetAddress address() {
        return address;
    }
}
