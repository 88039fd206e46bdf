package dev.kyjvm.internal.call;

import dev.kyjvm.internal.engine.DefaultEngine;
import dev.kyjvm.internal.format.coding.Codings;
import dev.kyjvm.internal.threads.Workers;

/**
 * Finds the providers of codings and engines ahead of the first call, on Android. There a ServiceLoader reads the APK,
 * which is too slow for the main thread. On a JVM it searches jars that the first call has to open anyway.
 */
final class EarlyLookup {
    private EarlyLookup() {}

    static void startOnAndroid() {
        if ("Dalvik".equals(System.getProperty("java.vm.name"))) {
            Workers.POOL.execute(Codings::acceptEncoding);
            Workers.POOL.execute(DefaultEngine::lookUp);
        }
    }
}
