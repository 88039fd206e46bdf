package dev.kyjvm.internal.format.text;

import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;

/** A charset of the library's own, which only reads. */
abstract class DecodeOnlyCharset extends Charset {
    DecodeOnlyCharset(String name) {
        // Charsets of one name are equal, and the runtime caches decoders by that.
        super("x-ky-" + name, new String[0]);
    }

    @Override
    public final boolean contains(Charset other) {
        return equals(other);
    }

    @Override
    public final boolean canEncode() {
        return false;
    }

    @Override
    public final CharsetEncoder newEncoder() {
        throw new UnsupportedOperationException(name() + " only decodes");
    }
}
