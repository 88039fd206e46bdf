package dev.kyjvm;

import dev.kyjvm.internal.format.bytes.Digests;
import java.security.MessageDigest;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The digest that a response's decoded body must have. */
public final class Checksum {
    private final String algorithm;
    private final String hex;

    private Checksum(String algorithm, String hex) {
        this.algorithm = algorithm;
        this.hex = hex;
    }

    public static Checksum sha256(String hex) {
        return of("SHA-256", hex);
    }

    /** Takes any algorithm of {@link MessageDigest}. */
    public static Checksum of(String algorithm, String hex) {
        int digits = 2 * Digests.create(algorithm).getDigestLength();
        if (hex.length() != digits || !hex.matches("\\p{XDigit}*")) {
            throw new IllegalArgumentException("A checksum in " + algorithm + " is " + digits + " hexadecimal digits");
        }
        return new Checksum(algorithm, hex.toLowerCase(Locale.ROOT));
    }

    public String algorithm() {
        return algorithm;
    }

    /** In lower case. */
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
