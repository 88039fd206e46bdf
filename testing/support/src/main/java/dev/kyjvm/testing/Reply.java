package dev.kyjvm.testing;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What a {@link TestServer} sends. Immutable. */
public final class Reply {
    /** Writes straight to the socket. */
    @FunctionalInterface
    public interface Writer {
        void writeTo(OutputStream out) throws IOException, InterruptedException;
    }

    final Duration delay;
    final boolean keepsConnection;
    private final String head;
    private final byte @Nullable [] body;
    private final Writer writer;

    private Reply(String head, byte @Nullable [] body, Writer writer, Duration delay, boolean keepsConnection) {
        this.head = head;
        this.body = body;
        this.writer = writer;
        this.delay = delay;
        this.keepsConnection = keepsConnection;
    }

    public static Reply status(int status) {
        return new Reply("HTTP/1.1 " + status + " Scripted\r\n", new byte[0], out -> {}, Duration.ZERO, true);
    }

    public static Reply ok(String text) {
        return status(200).body(text);
    }

    public static Reply json(String json) {
        return ok(json).header("Content-Type", "application/json");
    }

    /** Sends these Latin-1 bytes and closes. */
    public static Reply raw(String bytes) {
        return new Reply(bytes, null, out -> {}, Duration.ZERO, false);
    }

    /** Sends what the writer writes, head included, and closes. */
    public static Reply stream(Writer writer) {
        return new Reply("", null, writer, Duration.ZERO, false);
    }

    /** A 200 whose chunks each go out as soon as the writer writes them. The headers are whole lines. */
    public static Reply chunked(String headers, Writer writer) {
        return stream(out -> {
            out.write(("HTTP/1.1 200 OK\r\nConnection: close\r\nTransfer-Encoding: chunked\r\n" + headers + "\r\n")
                    .getBytes(StandardCharsets.ISO_8859_1));
            writer.writeTo(new OutputStream() {
                @Override
                public void write(int b) throws IOException {
                    write(new byte[] {(byte) b});
                }

                @Override
                public void write(byte[] bytes, int offset, int length) throws IOException {
                    if (length > 0) {
                        out.write((Integer.toHexString(length) + "\r\n").getBytes(StandardCharsets.ISO_8859_1));
                        out.write(bytes, offset, length);
                        out.write(new byte[] {'\r', '\n'});
                        out.flush();
                    }
                }
            });
            out.write("0\r\n\r\n".getBytes(StandardCharsets.ISO_8859_1));
        });
    }

    public static Reply stall() {
        return raw("").thenStall();
    }

    public Reply thenStall() {
        return new Reply(head, body, writer, delay, true);
    }

    public Reply header(String name, String value) {
        return new Reply(head + name + ": " + value + "\r\n", body, writer, delay, keepsConnection);
    }

    public Reply body(String text) {
        return body(text.getBytes(StandardCharsets.UTF_8));
    }

    public Reply body(byte[] bytes) {
        return new Reply(head, bytes, writer, delay, keepsConnection);
    }

    public Reply after(Duration delay) {
        return new Reply(head, body, writer, delay, keepsConnection);
    }

    void writeTo(OutputStream out, String method) throws IOException, InterruptedException {
        String framing = body == null ? "" : "Content-Length: " + body.length + "\r\n\r\n";
        out.write((head + framing).getBytes(StandardCharsets.ISO_8859_1));
        if (body != null && !method.equals("HEAD")) {
            out.write(body);
        }
        writer.writeTo(out);
        out.flush();
    }
}
