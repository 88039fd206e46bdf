package consumer;

import com.sun.net.httpserver.HttpServer;
import dev.kyjvm.interop.Ky;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** A program that has ky-netty among its dependencies, and names it nowhere in its code. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        HttpServer echo = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        echo.createContext("/", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getRequestBody().transferTo(exchange.getResponseBody());
            exchange.close();
        });
        echo.start();
        try {
            String url = "http://127.0.0.1:" + echo.getAddress().getPort();
            String reply = Ky.create().post(url, o -> o.json(7)).text().join();
            boolean ranOnNetty = Thread.getAllStackTraces().keySet().stream()
                    .anyMatch(thread -> thread.getName().equals("ky-netty"));
            if (!reply.equals("7") || !ranOnNetty) {
                throw new AssertionError("The reply is " + reply + ", and Netty ran: " + ranOnNetty);
            }
        } finally {
            echo.stop(0);
        }
    }
}
