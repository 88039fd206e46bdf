package dev.kyjvm.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Passes TCP connections on to a loopback server, and can forget them without a word, as a NAT does. */
public final class Relay implements AutoCloseable {
    private final ServerSocket listener;
    private final InetAddress serverAddress;
    private final int serverPort;
    private final Set<Link> links = ConcurrentHashMap.newKeySet();
    private final AtomicInteger accepted = new AtomicInteger();
    private volatile boolean hasOutage;

    /** Listens on the server's own address, so that the server's certificate fits. */
    public Relay(InetAddress serverAddress, int serverPort) {
        this.serverAddress = serverAddress;
        this.serverPort = serverPort;
        try {
            listener = new ServerSocket(0, 512, serverAddress);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        inBackground(this::acceptAll);
    }

    public int port() {
        return listener.getLocalPort();
    }

    public int connectionsAccepted() {
        return accepted.get();
    }

    public int connectionsOpen() {
        return links.size();
    }

    /** The connections so far lose every byte, and stay open until their client closes them. New ones work. */
    public void goSilent() {
        links.forEach(link -> link.isSilent = true);
    }

    /** Like {@link #goSilent()}, but new connections are silent too, until {@link #endOutage()}. */
    public void startOutage() {
        hasOutage = true;
        goSilent();
    }

    /** New connections work again. Those so far stay silent. */
    public void endOutage() {
        hasOutage = false;
    }

    @Override
    public void close() throws IOException {
        listener.close();
        links.forEach(Link::close);
    }

    private void acceptAll() {
        try {
            while (true) {
                Link link = new Link(listener.accept());
                links.add(link);
                if (hasOutage) {
                    link.isSilent = true;
                }
                accepted.incrementAndGet();
                inBackground(link::run);
            }
        } catch (IOException closed) {
            // Closing the listener is how this loop ends.
        }
    }

    private static void inBackground(Runnable task) {
        Thread thread = new Thread(task, "test-relay");
        thread.setDaemon(true);
        thread.start();
    }

    private final class Link {
        private final Socket client;
        private final Socket server = new Socket();
        private volatile boolean isSilent;

        Link(Socket client) {
            this.client = client;
        }

        void run() {
            try {
                server.connect(new InetSocketAddress(serverAddress, serverPort));
                client.setTcpNoDelay(true);
                server.setTcpNoDelay(true);
                inBackground(() -> {
                    copy(server, client);
                    if (!isSilent) {
                        close();
                    }
                });
                copy(client, server);
            } catch (IOException refused) {
                // The client learns of it by the close.
            }
            close();
        }

        void close() {
            links.remove(this);
            try (server) {
                client.close();
            } catch (IOException broken) {
                // They are closed all the same.
            }
        }

        private void copy(Socket from, Socket to) {
            byte[] buffer = new byte[16 * 1024];
            try {
                for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
                    if (!isSilent) {
                        to.getOutputStream().write(buffer, 0, count);
                    }
                }
            } catch (IOException ended) {
                // Either end has gone.
            }
        }
    }
}
