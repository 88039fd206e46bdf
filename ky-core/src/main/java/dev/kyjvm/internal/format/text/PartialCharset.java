package dev.kyjvm.internal.format.text;

import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;

/**
 * Stands in for a charset that the runtime lacks, and reads text that stays within a subset of it. Other bytes may be
 * sound, so they must not be replaced as malformed: decode strictly, and throw {@link #refusal()} at an error.
 */
public final class PartialCharset extends DecodeOnlyCharset {
    private final Charset subset;
    private final String complaint;

    PartialCharset(Charset subset, String encoding, String complaint) {
        super("part-of-" + encoding);
        this.subset = subset;
        this.complaint = complaint;
    }

    public UnreadableTextException refusal() {
        return new UnreadableTextException(complaint);
    }

    @Override
    public CharsetDecoder newDecoder() {
        return subset.newDecoder();
    }
}
