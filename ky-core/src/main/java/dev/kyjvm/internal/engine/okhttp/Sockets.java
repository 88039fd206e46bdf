package dev.kyjvm.internal.engine.okhttp;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.channels.SocketChannel;
import javax.net.SocketFactory;

/** The sockets under OkHttp's connections. */
final class Sockets {
    /** Android's TLS works best on its own kind of socket. */
    static final boolean HAVE_CHANNELS = !"Dalvik".equals(System.getProperty("java.vm.name"));

    private Sockets() {}

    /** Makes sockets that can be checked for unread bytes without blocking, and that notice an interrupt. */
    static SocketFactory factory() {
        return HAVE_CHANNELS ? new ChannelSockets() : SocketFactory.getDefault();
    }

    /** Closes the socket underneath TLS where it can, since TLS would first wait for a write that is stuck. */
    static void abort(Socket socket) {
        SocketChannel channel = socket.getChannel();
        try {
            (channel == null ? socket : channel).close();
        } catch (IOException alreadyBroken) {
            // It is closed all the same.
        }
    }

    /** OkHttp asks only for sockets that are not connected. */
    private static final class ChannelSockets extends SocketFactory {
        @Override
        public Socket createSocket() throws IOException {
            Socket socket = SocketChannel.open().socket();
            socket.setTcpNoDelay(true);
            return socket;
        }

        @Override
        public Socket createSocket(String host, int port) throws IOException {
            return getDefault().createSocket(host, port);
        }

        @Override
        public Socket createSocket(String host, int port, InetAddress local, int localPort) throws IOException {
            return getDefault().createSocket(host, port, local, localPort);
        }

        @Override
        public Socket createSocket(InetAddress host, int port) throws IOException {
            return getDefault().createSocket(host, port);
        }

        @Override
        public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) throws IOException {
            return getDefault().createSocket(host, port, local, localPort);
        }
    }
}
