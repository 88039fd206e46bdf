package dev.kyjvm.netty.internal.websocket;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.WebSocketExchange;
import dev.kyjvm.netty.internal.connect.ConnectSettings;
import dev.kyjvm.netty.internal.connect.Destination;
import io.netty.channel.EventLoopGroup;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The WebSockets of one engine, which its closing aborts. */
public final class WebSockets {
    private final Set<NettyWebSocket> open = ConcurrentHashMap.newKeySet();
    private final ConnectSettings settings;
    private final @Nullable EventLoopGroup usersLoops;
    private volatile boolean isClosed;

    public WebSockets(@Nullable Path unixSocket, @Nullable EventLoopGroup usersLoops) {
        settings = ConnectSettings.forUpgrade(unixSocket);
        this.usersLoops = usersLoops;
    }

    public WebSocketExchange open(EngineRequest request) {
        Destination destination = Destination.of(request, settings);
        NettyWebSocket socket = new NettyWebSocket(request, open::remove);
        open.add(socket);
        if (isClosed) {
            open.remove(socket);
            throw new IllegalStateException("This engine is closed: create a new one");
        }
        socket.start(destination, settings, usersLoops);
        return socket;
    }

    public void close() {
        isClosed = true;
        open.forEach(NettyWebSocket::close);
    }
}
