package dev.kyjvm.netty.internal.threads;

import io.netty.channel.Channel;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDomainSocketChannel;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.kqueue.KQueue;
import io.netty.channel.kqueue.KQueueDomainSocketChannel;
import io.netty.channel.kqueue.KQueueEventLoopGroup;
import io.netty.channel.kqueue.KQueueSocketChannel;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioDomainSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;

/** A way to wait for sockets, in order of preference. The classes of the native ones may be missing. */
@SuppressWarnings("deprecation") // Netty 4.1 has no other event loop groups.
public enum Transport {
    EPOLL {
        @Override
        boolean load() {
            return Epoll.isAvailable();
        }

        @Override
        EventLoopGroup newLoops() {
            return new EpollEventLoopGroup(Threads.EVENT_LOOPS, Threads::eventLoop);
        }

        @Override
        public Channel newChannel(boolean isUnix) {
            return isUnix ? new EpollDomainSocketChannel() : new EpollSocketChannel();
        }
    },
    KQUEUE {
        @Override
        boolean load() {
            return KQueue.isAvailable();
        }

        @Override
        EventLoopGroup newLoops() {
            return new KQueueEventLoopGroup(Threads.EVENT_LOOPS, Threads::eventLoop);
        }

        @Override
        public Channel newChannel(boolean isUnix) {
            return isUnix ? new KQueueDomainSocketChannel() : new KQueueSocketChannel();
        }
    },
    NIO {
        @Override
        boolean load() {
            return true;
        }

        @Override
        EventLoopGroup newLoops() {
            return new NioEventLoopGroup(Threads.EVENT_LOOPS, Threads::eventLoop);
        }

        @Override
        public Channel newChannel(boolean isUnix) {
            return isUnix ? new NioDomainSocketChannel() : new NioSocketChannel();
        }

        @Override
        public SocketAddress unixAddress(Path socket) {
            return UnixDomainSocketAddress.of(socket);
        }
    };

    abstract boolean load();

    abstract EventLoopGroup newLoops();

    public abstract Channel newChannel(boolean isUnix);

    public SocketAddress unixAddress(Path socket) {
        return new DomainSocketAddress(socket.toString());
    }

    static Transport best() {
        return EPOLL.isAvailable() ? EPOLL : KQUEUE.isAvailable() ? KQUEUE : NIO;
    }

    /** Netty 4.1 and 4.2 have no common way to ask a group for its kind, so each kind of channel is tried on it. */
    static Transport of(EventLoopGroup group) {
        if (group.isShuttingDown()) {
            throw new IllegalStateException("The eventLoops of this NettyEngine are shut down");
        }
        for (Transport transport : values()) {
            if (transport.isAvailable() && transport.runsOn(group)) {
                return transport;
            }
        }
        throw new IllegalArgumentException("The eventLoops of a NettyEngine must be NIO, epoll or kqueue, which this "
                + group.getClass().getName() + " is not");
    }

    private boolean isAvailable() {
        try {
            return load();
        } catch (LinkageError notOnTheClassPath) {
            return false;
        }
    }

    private boolean runsOn(EventLoopGroup group) {
        Channel probe = newChannel(false);
        if (group.register(probe).awaitUninterruptibly().isSuccess()) {
            var unused = probe.close();
            return true;
        }
        probe.unsafe().closeForcibly();
        return false;
    }
}
