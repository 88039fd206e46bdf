package dev.kyjvm.contract;

import dev.kyjvm.engine.Engine;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.testing.Reply;
import dev.kyjvm.testing.TestServer;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A client on each engine, whose server follows the script that a test sets. */
@ParameterizedClass
@EnumSource(Wire.class)
@Timeout(60)
abstract class OnEachEngine {
    @Parameter
    Wire wire;

    TestServer server;
    Ky api;
    private Engine engine;

    void serve(Reply... replies) {
        server = TestServer.start(replies);
        engine = wire.getCreate().invoke();
        api = Ky.create(
                o -> o.baseUrl(server.origin()).engine(engine).retry(r -> r.delay(retry -> Duration.ofMillis(1))));
    }

    List<String> sentTokens() {
        return server.received().stream()
                .map(request -> request.header("Authorization"))
                .toList();
    }

    @AfterEach
    void stop() throws IOException {
        engine.close();
        server.close();
    }
}
