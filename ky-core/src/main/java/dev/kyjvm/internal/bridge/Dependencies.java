package dev.kyjvm.internal.bridge;

import dev.kyjvm.internal.linkage.Linkage;
import dev.kyjvm.internal.linkage.OptionalClasses;
import java.util.function.Supplier;

/** Guards the outer modules against the versions that the user's build has picked. */
public final class Dependencies {
    private static volatile boolean coroutinesRun;

    private Dependencies() {}

    /** Asked before a call, since a linkage error inside the machinery of coroutines would leave the call hanging. */
    public static void requireCoroutines() {
        if (!coroutinesRun) {
            coroutinesRun = explaining(() -> {
                CoroutinesRehearsal.run();
                return true;
            });
        }
    }

    public static boolean has(String className) {
        return OptionalClasses.isPresent(className);
    }

    public static void require(String className, String feature, String artifact) {
        OptionalClasses.require(className, feature, artifact);
    }

    /** Runs work that loads a dependency's classes, and says which artifact is too old if they do not link. */
    public static <T> T explaining(Supplier<T> work) {
        return Linkage.explaining(work);
    }
}
