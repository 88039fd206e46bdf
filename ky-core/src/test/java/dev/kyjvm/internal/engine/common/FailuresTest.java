package dev.kyjvm.internal.engine.common;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class FailuresTest {
    @Test
    void aMissingClassIsNamed() {
        Throwable failure = new NoClassDefFoundError("a/B").initCause(new ClassNotFoundException("a.B"));
        assertEquals(
                "the CIO engine cannot load its code: check its dependencies and their versions (java.lang.ClassNotFoundException: a.B)",
                Failures.describe("CIO", failure).getMessage());
    }
}
