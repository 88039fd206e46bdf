package dev.kyjvm.engine;

import dev.kyjvm.internal.address.SystemDns;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;

/** Finds the addresses of a host. */
@FunctionalInterface
public interface Dns {
    /** The host's addresses, in the order in which to try them. It may block. */
    List<InetAddress> lookUp(String host) throws UnknownHostException;

    /** The JVM's resolver, which is the default. */
    static Dns system() {
        return SystemDns.INSTANCE;
    }
}
