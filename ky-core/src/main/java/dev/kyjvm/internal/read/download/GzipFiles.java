package dev.kyjvm.internal.read.download;

import dev.kyjvm.http.Headers;
import dev.kyjvm.internal.format.bytes.ByteCollector;
import dev.kyjvm.internal.format.coding.Codings;
import dev.kyjvm.internal.format.coding.ContentDecoder;
import dev.kyjvm.internal.format.text.MediaType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Servers such as Apache and S3 label a gzip file as gzip-encoded, though its gzip is the file and not the transfer's.
 */
public final class GzipFiles {
    /** Enough for gzip's header, a long file name in it, and the first codes of the data. */
    public static final int START_SIZE = 8 * 1024;

    private static final Pattern NAME = Pattern.compile("(?is).*\\.(gz|gzip|tgz|svgz)");
    private static final Pattern TYPE =
            Pattern.compile("application/(x-)?(gzip|gunzip|gzipped|tgz|gtar-compressed|compressed-tar|tar\\+gzip)");
    private static final Pattern TEXT_TYPE = Pattern.compile("text/.*|.*(json|xml|javascript)");

    private GzipFiles() {}

    /** Whether the file is meant to be gzip, and its reply has that one coding. */
    public static boolean isLabelledTwice(String fileName, String urlPath, Headers headers) {
        List<String> codings = Codings.namesIn(headers.values("Content-Encoding"));
        if (codings.size() != 1 || !codings.get(0).matches("(x-)?gzip")) {
            return false;
        }
        MediaType parsed = MediaType.parse(headers.get("Content-Type"));
        String type = parsed == null ? "" : parsed.essence();
        // data.json.gz of the type JSON, saved under another name, is wanted as the JSON that it holds.
        return NAME.matcher(fileName).matches()
                || TYPE.matcher(type).matches()
                || (NAME.matcher(urlPath).matches() && !TEXT_TYPE.matcher(type).matches());
    }

    /** Whether these first bytes unpack to gzip again, as they do where the server did compress the file once more. */
    public static boolean isPackedTwice(byte[] start) {
        ByteCollector magic = new ByteCollector(2);
        try (ContentDecoder decoder = ContentDecoder.forEncodings(Collections.singletonList("gzip"))) {
            decoder.feed(ByteBuffer.wrap(start));
            for (ByteBuffer chunk = decoder.next(); chunk != null && magic.add(chunk); ) {
                chunk = decoder.next();
            }
        } catch (IOException noGzip) {
            return false;
        }
        byte[] first = magic.take();
        return first.length == 2 && first[0] == 0x1f && first[1] == (byte) 0x8b;
    }
}
