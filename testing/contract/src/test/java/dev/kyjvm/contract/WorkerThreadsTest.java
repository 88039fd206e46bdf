package dev.kyjvm.contract;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.engine.MockEngine;
import dev.kyjvm.engine.MockReply;
import dev.kyjvm.interop.Call;
import dev.kyjvm.interop.Ky;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Our threads serve every caller, so they take nothing from the one that starts them. */
@Timeout(60)
class WorkerThreadsTest {
    private final InheritableThreadLocal<String> user = new InheritableThreadLocal<>();

    @Test
    void aWorkerInheritsNoThreadLocal() {
        user.set("ann");
        Witness witness = new Witness(user::get);
        startNewWorkers(() -> witness.at("hook", null));
        witness.assertSaw(null, Set.of("hook"));
    }

    @Test
    void aHookHasTheCallersClassLoaderAndNoWorkerKeepsIt() throws Exception {
        WeakReference<ClassLoader> loader = callFromALoaderOfItsOwn();
        while (loader.get() != null) {
            System.gc();
            Thread.sleep(20);
        }
        assertTrue(Thread.getAllStackTraces().keySet().stream().anyMatch(WorkerThreadsTest::isWorker));
    }

    private static WeakReference<ClassLoader> callFromALoaderOfItsOwn() throws Exception {
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        try (URLClassLoader loader = new URLClassLoader(new URL[0], before)) {
            thread.setContextClassLoader(loader);
            Witness witness = new Witness(() -> Thread.currentThread().getContextClassLoader());
            startNewWorkers(() -> witness.at("hook", null));
            witness.assertSaw(loader, Set.of("hook"));
            return new WeakReference<>(loader);
        } finally {
            thread.setContextClassLoader(before);
        }
    }

    /** Runs more hooks at once than there are workers. */
    private static void startNewWorkers(Runnable hook) {
        int calls = 5
                + (int) Thread.getAllStackTraces().keySet().stream()
                        .filter(WorkerThreadsTest::isWorker)
                        .count();
        Phaser allRunning = new Phaser(calls);
        Call call = Ky.create(o -> o.engine(MockEngine.of(MockReply.text(""))).noTimeout())
                .get(
                        "http://a/",
                        o -> o.init((options, state) -> {
                            hook.run();
                            allRunning.arriveAndAwaitAdvance();
                        }));
        Stream.generate(call::send).limit(calls).toList().forEach(CompletableFuture::join);
    }

    private static boolean isWorker(Thread thread) {
        return thread.getName().startsWith("ky-call");
    }
}
