package dev.kyjvm;

import dev.kyjvm.internal.format.bytes.Digests;
import java.security.MessageDigest;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The digest that a response's body must have after decompression. A body with another digest fails its call with a
 * {@link ChecksumException}, which is not retried. Immutable.
 *
 * <pre>{@code
 * api.get("big.iso", o -> o.checksum(Checksum.sha256(hex))).blocking().download(path);
 * }</pre>
 */
public final class Checksum {
    private final String algorithm;
    private final String hex;

    private Checksum(String algorithm, String hex) {
        this.algorithm = algorithm;
        this.hex = hex;
    }

    /**
     * A SHA-256 digest, as {@code sha256sum} prints it.
     *
     * @throws IllegalArgumentException unless the text is 64 hexadecimal digits, in either case
     */
    public static Checksum sha256(String hex) {
        return of("SHA-256", hex);
    }

    /**
     * A digest of any algorithm that {@link MessageDigest} knows, such as {@code SHA-512}.
     *
     * @throws IllegalArgumentException if the algorithm is unknown, or the text is not hexadecimal of the algorithm's
     *     length
     */
    public static Checksum of(String algorithm, String hex) {
        int digits = 2 * Digests.create(algorithm).getDigestLength();
        if (hex.length() != digits || !hex.matches("\\p{XDigit}*")) {
            throw new IllegalArgumentException("A checksum in " + algorithm + " is " + digits + " hexadecimal digits");
        }
        return new Checksum(algorithm, hex.toLowerCase(Locale.ROOT));
    }

    /** The algorithm's name, spelled as it was given. */
    public String algorithm() {
        return algorithm;
    }

    /** The digest as hexadecimal digits in lower case. */
    public String hex() {
        return hex;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Checksum that && algorithm.equalsIgnoreCase(that.algorithm) && hex.equals(that.hex);
    }

    @Override
    public int hashCode() {
        return hex.hashCode();
    }

    @Override
    public String toString() {
        return algorithm + " " + hex;
    }
}
