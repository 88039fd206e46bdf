package dev.kyjvm.internal.address;

import dev.kyjvm.engine.Dns;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;

/** The JVM's resolver. */
public enum SystemDns implements Dns {
    INSTANCE;

    @Override
    public List<InetAddress> lookUp(String host) throws UnknownHostException {
        return Arrays.asList(InetAddress.getAllByName(host));
    }

    @Override
    public String toString() {
        return "Dns.system()";
    }
}
