package dev.kyjvm.interop;

import dev.kyjvm.testing.Received;
import dev.kyjvm.testing.Reply;
import dev.kyjvm.testing.TestServer;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;

/** A real server, and a client whose base URL it is. */
abstract class Served {
    TestServer server;
    Ky api;

    void serve(Reply... replies) throws Exception {
        server = TestServer.start(replies);
        api = Ky.create(o -> o.baseUrl(server.origin()).retry(r -> r.delay(retry -> Duration.ZERO)));
    }

    /** Makes the call, and gives the last request that the server saw. */
    Received sent(Call call) {
        call.blocking().send();
        return server.received().get(server.received().size() - 1);
    }

    @AfterEach
    void stop() throws Exception {
        api.close();
        server.close();
    }
}
