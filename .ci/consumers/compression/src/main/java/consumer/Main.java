package consumer;

import com.sun.net.httpserver.HttpServer;
import dev.kyjvm.interop.Ky;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;

/** A program that has ky-compression among its dependencies, and names it nowhere in its code. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        HttpServer echo = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        echo.createContext("/", exchange -> {
            String coding = exchange.getRequestHeaders().getFirst("Content-Encoding");
            exchange.getResponseHeaders().set("Content-Encoding", coding);
            exchange.sendResponseHeaders(200, 0);
            exchange.getRequestBody().transferTo(exchange.getResponseBody());
            exchange.close();
        });
        echo.start();
        try {
            String url = "http://127.0.0.1:" + echo.getAddress().getPort();
            for (String coding : List.of("br", "zstd")) {
                String reply = Ky.create()
                        .post(url, o -> o.json(7).compressRequest(coding))
                        .text()
                        .join();
                if (!reply.equals("7")) {
                    throw new AssertionError("The reply in " + coding + " is " + reply);
                }
            }
        } finally {
            echo.stop(0);
        }
    }
}
