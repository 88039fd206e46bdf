package dev.kyjvm.internal.cio;

import dev.kyjvm.engine.Engine;
import dev.kyjvm.internal.jdk.JdkLimits;

/** Makes the adapters, which keeps Kotlin's classes out of the sources that javadoc reads. */
public final class CioAdapters {
    private CioAdapters() {}

    public static Engine alone() {
        return new CioAdapter();
    }

    public static Engine withFallback() {
        return JdkLimits.AVAILABLE ? new FallingBack() : alone();
    }
}
