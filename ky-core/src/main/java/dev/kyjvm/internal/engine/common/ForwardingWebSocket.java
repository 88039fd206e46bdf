package dev.kyjvm.internal.engine.common;

import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.WebSocketExchange;
import dev.kyjvm.engine.WebSocketFrame;
import java.util.concurrent.CompletableFuture;

/** An exchange that stands for another. Its frames are asked for only if that one is a WebSocket, and is open. */
public interface ForwardingWebSocket extends WebSocketExchange {
    Exchange delegate();

    @Override
    default CompletableFuture<WebSocketFrame> receive() {
        return ((WebSocketExchange) delegate()).receive();
    }

    @Override
    default CompletableFuture<?> send(WebSocketFrame frame) {
        return ((WebSocketExchange) delegate()).send(frame);
    }
}
