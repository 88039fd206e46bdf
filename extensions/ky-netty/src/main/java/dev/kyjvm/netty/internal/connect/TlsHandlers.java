package dev.kyjvm.netty.internal.connect;

import dev.kyjvm.netty.internal.threads.Threads;
import io.netty.handler.ssl.ApplicationProtocolNames;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.NetUtil;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.StandardConstants;

/** Sets up TLS for one connection. The context's trust manager checks the chain, the name and the pins. */
final class TlsHandlers {
    private TlsHandlers() {}

    static SslHandler create(SSLContext context, Destination destination, ConnectSettings settings) {
        String host = destination.bareHost();
        String name = host.endsWith(".") ? host.substring(0, host.length() - 1) : host;
        SSLEngine engine = context.createSSLEngine(name, destination.port());
        engine.setUseClientMode(true);

        SSLParameters parameters = engine.getSSLParameters();
        parameters.setApplicationProtocols(protocols(settings));
        if (!NetUtil.isValidIpV4Address(name) && !NetUtil.isValidIpV6Address(name)) {
            // By itself, the JDK sends no name that has an underscore or lacks a dot.
            byte[] bytes = name.getBytes(StandardCharsets.US_ASCII);
            parameters.setServerNames(List.of(new SNIServerName(StandardConstants.SNI_HOST_NAME, bytes) {}));
        }
        engine.setSSLParameters(parameters);

        SslHandler handler = new SslHandler(engine, Threads.HANDSHAKES);
        handler.setHandshakeTimeoutMillis(0);
        return handler;
    }

    private static String[] protocols(ConnectSettings settings) {
        List<String> protocols = new ArrayList<>();
        if (settings.allowsHttp2()) {
            protocols.add(ApplicationProtocolNames.HTTP_2);
        }
        if (settings.allowsHttp1()) {
            protocols.add(ApplicationProtocolNames.HTTP_1_1);
        }
        return protocols.toArray(String[]::new);
    }
}
