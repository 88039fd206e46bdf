package dev.kyjvm.netty.internal;

import dev.kyjvm.engine.Engine;
import dev.kyjvm.netty.NettyEngine;
import dev.kyjvm.spi.EngineProvider;

/** Found by ky-core's ServiceLoader. */
public final class NettyProvider implements EngineProvider {
    @Override
    public Engine create() {
        return NettyEngine.create();
    }
}
