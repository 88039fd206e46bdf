package dev.kyjvm.internal.proxy;

import java.net.ProxySelector;
import org.jspecify.annotations.Nullable;

/** What is known of the JVM's proxy settings without asking its selector. */
public final class JvmProxies {
    private static final String[] PROPERTIES = {
        "http.proxyHost", "https.proxyHost", "proxyHost", "socksProxyHost", "java.net.useSystemProxies"
    };

    private JvmProxies() {}

    /** The JVM's own selector reads properties, where another may run a script or ask the network. */
    public static boolean isBuiltIn(@Nullable ProxySelector selector) {
        return selector == null || selector.getClass().getName().equals("sun.net.spi.DefaultProxySelector");
    }

    public static boolean hasNoProperties() {
        for (String name : PROPERTIES) {
            if (System.getProperty(name) != null) {
                return false;
            }
        }
        return true;
    }
}
