package host;

import dev.kyjvm.engine.CioEngine;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.JdkEngine;
import dev.kyjvm.engine.OkHttpEngine;
import dev.kyjvm.engine.Tls;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** The engines that a host has. */
public final class Engines {
    /** Whether the host's versions let CIO run, by the list of hosts. */
    public static final boolean CIO_RUNS = "cio".equals(System.getProperty("host.engine"));

    public static final boolean HAS_NETTY = "netty".equals(System.getProperty("host.engine"));

    private Engines() {}

    /** By their names. Null stands for the default. */
    public static Map<String, Engine> all() {
        Map<String, Engine> engines = new LinkedHashMap<>();
        engines.put("default", null);
        engines.put("JDK", JdkEngine.create());
        if (CIO_RUNS) {
            engines.put("CIO", CioEngine.withoutFallback());
        }
        if (Engines.class.getResource("/okhttp3/OkHttpClient.class") != null) {
            engines.put("OkHttp", OkHttpEngine.create());
        }
        return engines;
    }

    public static Tls trustingTheServer() {
        return Tls.system().withTrustedPem(Path.of(System.getProperty("host.tls"), "server.pem"));
    }
}
