package dev.kyjvm.testing;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A request as it arrived on the socket. */
public final class Received {
    private final long nanoTime;
    private final List<String> head = new ArrayList<>();
    private final ByteArrayOutputStream body = new ByteArrayOutputStream();

    Received(InputStream in) throws IOException {
        for (String line = line(in); !line.isEmpty(); line = line(in)) {
            head.add(line);
        }
        nanoTime = System.nanoTime();
        String length = header("Content-Length");
        if (length != null) {
            readBody(in, Integer.parseInt(length));
        } else if (header("Transfer-Encoding") != null) {
            int size;
            do {
                size = Integer.parseInt(line(in), 16);
                readBody(in, size);
                line(in);
            } while (size > 0);
        }
    }

    public String method() {
        return head.get(0).split(" ", -1)[0];
    }

    public String target() {
        return head.get(0).split(" ", -1)[1];
    }

    public @Nullable String header(String name) {
        return headers(name).stream().findFirst().orElse(null);
    }

    public List<String> headers(String name) {
        return head.stream()
                .skip(1)
                .filter(line -> line.regionMatches(true, 0, name + ":", 0, name.length() + 1))
                .map(line -> line.substring(name.length() + 1).trim())
                .toList();
    }

    public byte[] body() {
        return body.toByteArray();
    }

    public String text() {
        return body.toString(StandardCharsets.UTF_8);
    }

    public long nanoTime() {
        return nanoTime;
    }

    private void readBody(InputStream in, int size) throws IOException {
        byte[] bytes = in.readNBytes(size);
        if (bytes.length < size) {
            throw new EOFException();
        }
        body.write(bytes);
    }

    private static String line(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int c = in.read(); c != '\n'; c = in.read()) {
            if (c < 0) {
                throw new EOFException();
            }
            line.append((char) c);
        }
        return line.toString().trim();
    }
}
