package dev.kyjvm.internal.tls;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class CertificateNamesTest {
    @Test
    void aWildcardIsOneLabelUnderADomain() {
        assertTrue(CertificateNames.matchesName("a.example.com.", "*.Example.com"));
        assertFalse(CertificateNames.matchesName("a.b.example.com", "*.example.com"));
        assertFalse(CertificateNames.matchesName("example.com", "*.example.com"));
        assertFalse(CertificateNames.matchesName("example.com", "*.com"));
    }
}
