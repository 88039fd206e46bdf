/** An engine on Netty, which is the default engine wherever this module is. */
module dev.kyjvm.netty {
    requires transitive dev.kyjvm;
    requires transitive io.netty.transport;
    requires io.netty.buffer;
    requires io.netty.codec;
    requires io.netty.codec.http;
    requires io.netty.codec.http2;
    requires io.netty.codec.socks;
    requires io.netty.common;
    requires io.netty.handler;
    requires io.netty.handler.proxy;
    requires io.netty.resolver;
    requires io.netty.transport.unix.common;
    requires static io.netty.transport.classes.epoll;
    requires static io.netty.transport.classes.kqueue;

    exports dev.kyjvm.netty;

    provides dev.kyjvm.spi.EngineProvider with
            dev.kyjvm.netty.internal.NettyProvider;
}
