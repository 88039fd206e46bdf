package dev.kyjvm.internal.feature.cache;

import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.access.ResponseMetadata;
import dev.kyjvm.internal.call.Fingerprints;
import dev.kyjvm.internal.format.coding.Codings;
import dev.kyjvm.internal.format.text.HeaderText;
import dev.kyjvm.internal.format.time.HttpDate;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A stored reply. Format 1 is: the bytes {@code kyc} and 1; the times of request and response in epoch milliseconds (8
 * bytes each); the status (4); then fields, each after its length (4): the status text, the digest of the request's
 * varied headers, and the decoded body; then the number of header lines (4), and each one's name and value. Text is
 * UTF-8.
 *
 * <p>Format 2 ends in one more field: the digest of the request's headers. Only a reply that states no lifetime needs
 * it, or one to a request that later code may have signed. All others are written in format 1, which a release that
 * knows no other can share.
 *
 * <p>In either format, an entry that has taken over another's {@link #family} ends in that number (8 bytes). Release
 * 0.1.0 does not read that far.
 */
public final class CacheEntry {
    private static final int FORMAT_1 = ('k' << 24) | ('y' << 16) | ('c' << 8) | 1;
    private static final int FORMAT_2 = FORMAT_1 + 1;
    /** A header that differs in every call, such as a timestamp, then fills at most 4,096 places in the store. */
    private static final int DIGITS_OF_ASKER = 3;

    private static final List<String> OF_THE_CONNECTION = Arrays.asList(
            "Connection",
            "Keep-Alive",
            "Proxy-Connection",
            "TE",
            "Transfer-Encoding",
            "Upgrade",
            "Proxy-Authenticate",
            "Proxy-Authentication-Info",
            "Proxy-Authorization");
    private static final List<String> OF_THE_STORED_BODY =
            Arrays.asList("Content-Length", "Content-Encoding", "Content-Range", "Content-MD5", "ETag");

    final long requestedAt;
    final long receivedAt;
    final int status;
    final Headers headers;
    private final String statusText;
    private final String varied;
    private final byte[] body;
    private final @Nullable String askedWith;
    /**
     * The first reply for a URL leads to the other variants, which are stored under this number. They go out of reach
     * with that entry, so that none can come back after a newer reply has been in the first place.
     */
    private final long family;

    private CacheEntry(
            long requestedAt,
            long receivedAt,
            int status,
            String statusText,
            String varied,
            byte[] body,
            Headers headers,
            @Nullable String askedWith,
            long family) {
        this.requestedAt = requestedAt;
        this.receivedAt = receivedAt;
        this.status = status;
        this.statusText = statusText;
        this.varied = varied;
        this.body = body;
        this.headers = headers;
        this.askedWith = askedWith;
        this.family = family;
    }

    public static CacheEntry of(
            Request request, RequestHeaders asked, Response response, long requestedAt, long receivedAt) {
        Headers kept = endToEnd(response.headers());
        if (ResponseMetadata.of(response).codings == null
                && (Codings.leftOn(kept, true) != null || Codings.needsProvider(kept))) {
            // An interceptor or a provider has decoded the body. A reader without it would take the body as coded.
            kept = kept.without("Content-Encoding");
        }
        return new CacheEntry(
                requestedAt,
                receivedAt,
                response.status(),
                response.statusText(),
                varied(request, kept),
                response.bytes(),
                kept,
                askedWith(asked, kept),
                requestedAt);
    }

    /** Null for bytes that are damaged, of a later release's format, or in a coding that this process would undo. */
    public static @Nullable CacheEntry decode(byte[] bytes) {
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
            int format = in.readInt();
            if (format != FORMAT_1 && format != FORMAT_2) {
                return null;
            }
            long requestedAt = in.readLong();
            long receivedAt = in.readLong();
            int status = in.readInt();
            String statusText = text(in);
            String varied = text(in);
            byte[] body = field(in);
            List<Map.Entry<String, String>> lines = new ArrayList<>();
            for (int count = in.readInt(); count > 0; count--) {
                lines.add(new SimpleImmutableEntry<>(text(in), text(in)));
            }
            String askedWith = format == FORMAT_2 ? text(in) : null;
            long family = in.available() > 0 ? in.readLong() : requestedAt;
            Headers headers = Headers.received(lines);
            // A process that lacked the provider has stored the body still coded.
            return status < 200 || status > 999 || Codings.needsProvider(headers)
                    ? null
                    : new CacheEntry(
                            requestedAt, receivedAt, status, statusText, varied, body, headers, askedWith, family);
        } catch (IOException damaged) {
            return null;
        }
    }

    public byte[] encode() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(body.length + 512);
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeInt(askedWith == null ? FORMAT_1 : FORMAT_2);
        out.writeLong(requestedAt);
        out.writeLong(receivedAt);
        out.writeInt(status);
        write(out, statusText);
        write(out, varied);
        out.writeInt(body.length);
        out.write(body);
        List<Map.Entry<String, String>> lines = lines(headers);
        out.writeInt(lines.size());
        for (Map.Entry<String, String> line : lines) {
            write(out, line.getKey());
            write(out, line.getValue());
        }
        if (askedWith != null) {
            write(out, askedWith);
        }
        if (family != requestedAt) {
            out.writeLong(family);
        }
        return bytes.toByteArray();
    }

    /** Null where the reply's Vary header alone says which requests it may answer. */
    private static @Nullable String askedWith(RequestHeaders asked, Headers reply) {
        return statesLifetime(reply) && !asked.mayBecomeCredentials ? null : asked.digest();
    }

    /** Whether the request agrees with the stored one in the headers that Vary names. */
    public boolean suits(Request request) {
        return varied.equals(varied(request, headers));
    }

    /**
     * Whether this reply may answer a request with these headers without the server. A server that states no lifetime
     * may not expect a cache at all, and so its Vary header cannot be relied on.
     */
    public boolean isMeantFor(RequestHeaders asked) {
        if (askedWith != null) {
            return askedWith.equals(asked.digest());
        }
        // Format 1 does not tell who asked.
        return statesLifetime(headers) || !asked.mayNameUser(listed(headers, "Vary"));
    }

    /** Whether a request with other headers could need another reply. */
    public boolean varies() {
        return headers.contains("Vary") || dependsOnAllHeaders();
    }

    /** Where the reply to a request is stored that this entry, found under the given variant, does not suit. */
    public String siblingFor(String variant, Request request, RequestHeaders asked) {
        return Fingerprints.digest(Arrays.asList(variant, family, selection(request, asked)));
    }

    /** This reply in place of an earlier one to the same request, whose siblings it keeps if it varies alike. */
    public CacheEntry succeeding(CacheEntry earlier, Request request, RequestHeaders asked) {
        return varies() && selection(request, asked).equals(earlier.selection(request, asked))
                ? new CacheEntry(
                        requestedAt, receivedAt, status, statusText, varied, body, headers, askedWith, earlier.family)
                : this;
    }

    private String selection(Request request, RequestHeaders asked) {
        return varied(request, headers)
                + (dependsOnAllHeaders() ? asked.digest().substring(0, DIGITS_OF_ASKER) : "");
    }

    private boolean dependsOnAllHeaders() {
        return askedWith != null || !statesLifetime(headers);
    }

    /** The request that asks the server whether this reply still holds. */
    public Request conditional(Request request) {
        Request tagged = withValidator(request, "If-None-Match", headers.get("ETag"));
        return withValidator(tagged, "If-Modified-Since", headers.get("Last-Modified"));
    }

    /** This reply as a 304 has renewed it; null if the 304 speaks of another. */
    public @Nullable CacheEntry renewedBy(
            Request request, RequestHeaders asked, Response notModified, long requestedAt, long receivedAt) {
        String tag = notModified.headers().get("ETag");
        String ownTag = headers.get("ETag");
        if (notModified.redirected()
                || (tag != null
                        && ownTag != null
                        && !tag.replaceFirst("^W/", "").equals(ownTag.replaceFirst("^W/", "")))) {
            return null;
        }
        Headers news = without(endToEnd(notModified.headers()), OF_THE_STORED_BODY);
        List<Map.Entry<String, String>> lines =
                lines(without(without(headers, news.names()), Arrays.asList("Age", "Date")));
        news.forEach(lines::add);
        Headers merged = Headers.received(lines);
        return new CacheEntry(
                requestedAt,
                receivedAt,
                status,
                statusText,
                varied(request, merged),
                body,
                merged,
                askedWith(asked, merged),
                requestedAt);
    }

    public Response toResponse(Request request, long ageMillis) {
        Response response = Response.of(request, status)
                .withStatus(status, statusText)
                .withHeaders(headers.with("Age", Long.toString(ageMillis / 1000)))
                .withBody(body);
        return ResponseMetadata.coded(response, Codings.leftOn(headers, true));
    }

    /** The 206 for the request's Range; null where only the server can give it. */
    public @Nullable Response toPart(Request request, long ageMillis) {
        // A range counts the bytes of the coded body, which the entry does not have.
        return status != 200 || headers.contains("Content-Encoding")
                ? null
                : ByteRange.cut(request, toResponse(request, ageMillis), body);
    }

    @Nullable
    Instant date() {
        return HttpDate.parse(String.valueOf(headers.get("Date")), Instant.ofEpochMilli(receivedAt));
    }

    /** In milliseconds: 0 without an Age header, and -1 for anything but a single number. */
    long statedAge() {
        return headers.contains("Age")
                ? CacheControl.millisOf(String.join(",", headers.values("Age")).trim())
                : 0;
    }

    static boolean statesLifetime(Headers headers) {
        return headers.contains("Expires") || new CacheControl(headers).has("max-age");
    }

    static List<String> listed(Headers headers, String name) {
        return Arrays.asList(String.join(",", headers.values(name))
                .toLowerCase(Locale.ROOT)
                .trim()
                .split("\\s*,\\s*", -1));
    }

    private static String varied(Request request, Headers responseHeaders) {
        List<Object> facts = new ArrayList<>();
        listed(responseHeaders, "Vary")
                .forEach(name -> facts.add(Arrays.asList(
                        name,
                        request.headers().contains(name),
                        String.join(", ", request.headers().values(name)))));
        return Fingerprints.digest(facts);
    }

    private static Request withValidator(Request request, String name, @Nullable String value) {
        return value == null || !HeaderText.canBeSent(value) ? request : request.withHeader(name, value);
    }

    private static Headers endToEnd(Headers headers) {
        return without(without(headers, listed(headers, "Connection")), OF_THE_CONNECTION);
    }

    private static Headers without(Headers headers, Collection<String> names) {
        Headers kept = headers;
        for (String name : names) {
            kept = kept.without(name);
        }
        return kept;
    }

    private static List<Map.Entry<String, String>> lines(Headers headers) {
        List<Map.Entry<String, String>> lines = new ArrayList<>();
        headers.forEach(lines::add);
        return lines;
    }

    private static void write(DataOutputStream out, String text) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static String text(DataInputStream in) throws IOException {
        return new String(field(in), StandardCharsets.UTF_8);
    }

    private static byte[] field(DataInputStream in) throws IOException {
        int length = in.readInt();
        if (length < 0 || length > in.available()) {
            throw new EOFException();
        }
        byte[] bytes = new byte[length];
        in.readFully(bytes);
        return bytes;
    }
}
