package dev.kyjvm.codings;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.kyjvm.engine.Engine;
import dev.kyjvm.http.Response;
import dev.kyjvm.interop.Ky;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(60)
class CaddyTest {
    private static final int COUNT = 20_000;
    private static final byte[] TEXT = Samples.lines(COUNT);
    private static Caddy caddy;

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        Files.write(folder.resolve("live.json"), TEXT);
        Files.write(folder.resolve("packed.json"), TEXT);
        Files.write(folder.resolve("packed.json.br"), Programs.compress("br", TEXT));
        caddy = new Caddy(folder);
    }

    @AfterAll
    static void stop() {
        if (caddy != null) {
            caddy.close();
        }
    }

    @ParameterizedTest
    @EnumSource(Wire.class)
    void caddyTakesTheOfferAndEachReadDecodes(Wire wire, @TempDir Path folder) throws Exception {
        try (Engine engine = wire.create()) {
            Ky api = Ky.create(o -> o.engine(engine));
            for (var file : Map.of("live.json", "zstd", "packed.json", "br").entrySet()) {
                String url = caddy.url(file.getKey());
                Response response = api.get(url).blocking().send();
                assertEquals(file.getValue(), response.headers().get("Content-Encoding"));
                assertArrayEquals(TEXT, response.bytes());
                assertEquals(COUNT, api.get(url).lines().toList().join().size());
            }
            Path saved = api.get(caddy.url("packed.json")).blocking().download(folder.resolve("saved"));
            assertArrayEquals(TEXT, Files.readAllBytes(saved));
        }
    }
}
