package dev.kyjvm.internal.tls;

import java.util.Arrays;
import java.util.List;

/**
 * The uses that OpenSSL records behind a TRUSTED CERTIFICATE: those it is trusted for, and those it is rejected for.
 */
final class TrustSettings {
    private static final int TRUSTED_USES = Der.SEQUENCE;
    private static final int REJECTED_USES = 0xA0;
    private static final int ALIAS = 0x0C;
    private static final int KEY_ID = Der.OCTET_STRING;
    private static final int OTHER = 0xA1;
    private static final List<Integer> FIELDS = Arrays.asList(TRUSTED_USES, REJECTED_USES, ALIAS, KEY_ID, OTHER);

    /** 1.3.6.1.5.5.7.3.1 */
    private static final byte[] SERVER_AUTHENTICATION = {6, 8, 0x2B, 6, 1, 5, 5, 7, 3, 1};

    /** 2.5.29.37.0 */
    private static final byte[] ANY_USE = {6, 4, 0x55, 0x1D, 0x25, 0};

    private TrustSettings() {}

    /** Whether the element after a certificate holds its trust settings, and is not the next certificate. */
    static boolean areIn(byte[] element) {
        List<byte[]> fields = Der.children(element);
        boolean isWhole = element.length == 2 || !fields.isEmpty();
        return Der.tag(element) == Der.SEQUENCE
                && isWhole
                && fields.stream().allMatch(field -> FIELDS.contains(Der.tag(field)));
    }

    /** As in OpenSSL, a list of trusted uses rules out all the others. */
    static boolean allowServerAuthentication(byte[] settings) {
        for (byte[] field : Der.children(settings)) {
            boolean isRejected = Der.tag(field) == REJECTED_USES && coversServers(field);
            boolean isLeftOut = Der.tag(field) == TRUSTED_USES && !coversServers(field);
            if (isRejected || isLeftOut) {
                return false;
            }
        }
        return true;
    }

    private static boolean coversServers(byte[] uses) {
        return Der.children(uses).stream()
                .anyMatch(use -> Arrays.equals(use, SERVER_AUTHENTICATION) || Arrays.equals(use, ANY_USE));
    }
}
