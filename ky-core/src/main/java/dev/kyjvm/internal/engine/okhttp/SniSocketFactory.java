package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.url.Hosts;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.StandardConstants;

/**
 * TLS sockets for a host with an underscore or a closing dot. The JDK takes neither for a name, and sends none, so a
 * server of several sites would show the wrong certificate.
 */
final class SniSocketFactory extends SSLSocketFactory {
    private final SSLSocketFactory sockets;

    SniSocketFactory(SSLSocketFactory sockets) {
        this.sockets = sockets;
    }

    static boolean areNeededFor(Url url) {
        return url.isHttps() && (url.host().endsWith(".") || url.host().contains("_"));
    }

    /** OkHttp calls no other of these methods. */
    @Override
    public Socket createSocket(Socket plain, String host, int port, boolean autoClose) throws IOException {
        String name = Hosts.withoutRootDot(host);
        SSLSocket socket = (SSLSocket) sockets.createSocket(plain, name, port, autoClose);
        SSLParameters parameters = socket.getSSLParameters();
        parameters.setServerNames(Collections.singletonList(
                new SNIServerName(StandardConstants.SNI_HOST_NAME, name.getBytes(StandardCharsets.US_ASCII)) {}));
        socket.setSSLParameters(parameters);
        return socket;
    }

    @Override
    public String[] getDefaultCipherSuites() {
        return sockets.getDefaultCipherSuites();
    }

    @Override
    public String[] getSupportedCipherSuites() {
        return sockets.getSupportedCipherSuites();
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
        return sockets.createSocket(host, port);
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress local, int localPort) throws IOException {
        return sockets.createSocket(host, port, local, localPort);
    }

    @Override
    public Socket createSocket(InetAddress host, int port) throws IOException {
        return sockets.createSocket(host, port);
    }

    @Override
    public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) throws IOException {
        return sockets.createSocket(host, port, local, localPort);
    }
}
