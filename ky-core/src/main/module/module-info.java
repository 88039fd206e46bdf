/** The options, values, engines, plugins and pipeline that the Java and Kotlin APIs share. */
module dev.kyjvm {
    requires transitive org.jspecify;
    requires io.ktor.client.cio;
    requires io.ktor.client.core;
    requires io.ktor.http;
    requires io.ktor.io;
    requires io.ktor.network.tls;
    requires io.ktor.utils;
    requires io.ktor.websockets;
    requires java.net.http;
    requires kotlin.stdlib;
    requires kotlinx.coroutines.core;
    // Ktor's modules are automatic, so they cannot ask for these themselves.
    requires kotlinx.io.core;
    requires kotlinx.serialization.core;
    requires org.slf4j;
    requires static com.fasterxml.jackson.databind;
    requires static com.networknt.schema;
    requires static context.propagation;
    requires static io.opentelemetry.api;
    requires static io.opentelemetry.context;
    requires static jakarta.validation;
    requires static lettuce.core;
    requires static micrometer.core;
    requires static okhttp3;

    exports dev.kyjvm;
    exports dev.kyjvm.api;
    exports dev.kyjvm.engine;
    exports dev.kyjvm.http;
    exports dev.kyjvm.json;
    exports dev.kyjvm.plugin;
    exports dev.kyjvm.plugin.auth;
    exports dev.kyjvm.plugin.cache;
    exports dev.kyjvm.plugin.observe;
    exports dev.kyjvm.plugin.redis;
    exports dev.kyjvm.plugin.resilience;
    exports dev.kyjvm.plugin.validation;
    exports dev.kyjvm.spi;
    exports dev.kyjvm.internal.android to
            dev.kyjvm.interop;
    exports dev.kyjvm.internal.bridge to
            dev.kyjvm.dsl,
            dev.kyjvm.interop;
    exports dev.kyjvm.internal.bridge.api to
            dev.kyjvm.dsl,
            dev.kyjvm.interop;

    uses dev.kyjvm.spi.ContentCoding;
    uses dev.kyjvm.spi.EngineProvider;
}
