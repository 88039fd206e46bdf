package dev.kyjvm.netty.internal.http;

import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.SocketChannel;
import java.util.concurrent.RejectedExecutionException;

/** What every channel of this engine has in common. */
public final class Sockets {
    private static final int LARGEST_READ = 256 * 1024;

    private Sockets() {}

    public static void configure(Channel channel) {
        ChannelConfig config = channel.config();
        config.setConnectTimeoutMillis(0);
        // A write fails when the server has refused an upload and closed. Its reply is then still to be read.
        config.setAutoClose(false);
        config.setRecvByteBufAllocator(new AdaptiveRecvByteBufAllocator(64, 2048, LARGEST_READ));
        if (channel instanceof SocketChannel) {
            config.setOption(ChannelOption.TCP_NODELAY, true);
            config.setOption(ChannelOption.SO_KEEPALIVE, true);
        }
    }

    /** Closes at once. The farewells of TLS and HTTP/2 would wait behind an upload that the server does not read. */
    public static void abort(Channel channel) {
        ChannelHandlerContext first = channel.pipeline().firstContext();
        if (!channel.isRegistered()) {
            channel.unsafe().closeForcibly();
        } else {
            var unused = first == null ? channel.close() : first.close();
        }
    }

    /** False if the loop has ended. */
    public static boolean runIfAlive(EventLoop loop, Runnable task) {
        try {
            loop.execute(task);
            return true;
        } catch (RejectedExecutionException shutDown) {
            return false;
        }
    }
}
