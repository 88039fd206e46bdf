package dev.kyjvm.internal.transport;

import dev.kyjvm.http.Body;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.access.BodyInternals;
import dev.kyjvm.internal.format.coding.Codings;
import dev.kyjvm.internal.request.WireRequests;
import dev.kyjvm.spi.ContentCoding;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;

/** Decides whether a request's body is compressed, and makes the request that carries it. */
final class RequestCompression {
    /** Each of these describes the body's bytes as they are, and compression would make it untrue. */
    private static final List<String> HEADERS_THAT_FIX_THE_BYTES = Arrays.asList(
            "Content-Encoding", "Content-Range", "Content-Digest", "Repr-Digest", "Digest", "Content-MD5");

    private RequestCompression() {}

    /** A body in memory is compressed at once, and so keeps a Content-Length. Any other stays streamed. */
    static Request applied(Request request, Body body, String coding) throws IOException {
        OptionalLong length = body.length();
        if (length.orElse(-1) == 0 || HEADERS_THAT_FIX_THE_BYTES.stream().anyMatch(request.headers()::contains)) {
            return request;
        }
        Request framed = WireRequests.framed(request, body, length.orElse(-1));
        ContentCoding.Encoder encoder = Codings.encoder(coding);
        Body compressed = body.inMemory()
                ? compressedAtOnce(body, encoder)
                : BodyInternals.of(body).filtered(plain -> new CompressingSource(plain, length, encoder));
        return framed.withHeader("Content-Encoding", coding).withBody(compressed);
    }

    private static Body compressedAtOnce(Body body, ContentCoding.Encoder encoder) throws IOException {
        ByteArrayOutputStream coded = new ByteArrayOutputStream();
        try (OutputStream plain = encoder.open(coded)) {
            plain.write(body.bytes());
        }
        return Body.of(coded.toByteArray());
    }
}
