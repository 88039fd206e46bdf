package dev.kyjvm.codings;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/**
 * Debian's caddy on loopback, serving a folder. It compresses with zstd as it sends. For Brotli it has no encoder, and
 * sends the file of the same name that ends in .br.
 */
final class Caddy implements AutoCloseable {
    private static final String CONFIG = """
            {
                admin off
                auto_https off
            }
            http://127.0.0.1:%d {
                bind 127.0.0.1
                encode zstd
                file_server {
                    precompressed br
                }
            }
            """;

    private final int port;
    private final Process process;

    Caddy(Path folder) throws IOException, InterruptedException {
        String program = Programs.require("caddy");
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Files.writeString(folder.resolve("Caddyfile"), CONFIG.formatted(port));
        Path log = folder.resolve("output.log");
        ProcessBuilder builder = new ProcessBuilder(program, "run")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().put("XDG_CONFIG_HOME", folder.toString());
        builder.environment().put("XDG_DATA_HOME", folder.toString());
        process = builder.start();
        while (!listens()) {
            assertFalse(process.waitFor(20, TimeUnit.MILLISECONDS), "caddy ended: " + Files.readString(log));
        }
    }

    String url(String file) {
        return "http://127.0.0.1:" + port + "/" + file;
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }

    private boolean listens() {
        try {
            new Socket(InetAddress.getLoopbackAddress(), port).close();
            return true;
        } catch (IOException notYet) {
            return false;
        }
    }
}
