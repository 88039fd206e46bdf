package dev.kyjvm.codings;

import dev.kyjvm.engine.CioEngine;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.JdkEngine;
import dev.kyjvm.engine.OkHttpEngine;
import dev.kyjvm.netty.NettyEngine;

enum Wire {
    CIO,
    CIO_ALONE,
    OKHTTP,
    JDK,
    NETTY;

    Engine create() {
        return switch (this) {
            case CIO -> CioEngine.create();
            case CIO_ALONE -> CioEngine.withoutFallback();
            case OKHTTP -> OkHttpEngine.create();
            case JDK -> JdkEngine.create();
            case NETTY -> NettyEngine.create();
        };
    }
}
