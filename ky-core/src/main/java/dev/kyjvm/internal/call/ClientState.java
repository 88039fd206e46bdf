package dev.kyjvm.internal.call;

import dev.kyjvm.KyClient;
import dev.kyjvm.Options;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.engine.DefaultEngine;
import org.jspecify.annotations.Nullable;

/** The inside of a client: its options, and the default engine and the log that a family of clients shares. */
public final class ClientState {
    static {
        EarlyLookup.startOnAndroid();
    }

    public final Options options;
    public final ViolationLog violationLog;
    private final @Nullable ClientState parent;
    private volatile @Nullable Engine engine;
    private volatile boolean closed;

    public ClientState(Options options, @Nullable ClientState parent) {
        this.options = options;
        this.parent = parent;
        violationLog = parent == null ? new ViolationLog() : parent.violationLog;
    }

    public static ClientState of(KyClient client) {
        return Backdoor.open(KyClient.class, client, ClientState.class);
    }

    public void checkOpen() {
        for (ClientState client = this; client != null; client = client.parent) {
            if (client.closed) {
                throw new IllegalStateException("This client, or one that it extends, is closed: create a new one");
            }
        }
    }

    /** Null before the first request that needs it. */
    public @Nullable Engine startedDefaultEngine() {
        return parent == null ? engine : parent.startedDefaultEngine();
    }

    public Engine defaultEngine() {
        Engine started = startedDefaultEngine();
        return started == null ? startDefaultEngine() : started;
    }

    private synchronized Engine startDefaultEngine() {
        checkOpen();
        if (parent != null) {
            return parent.defaultEngine();
        }
        Engine started = engine;
        if (started == null) {
            started = DefaultEngine.create();
            engine = started;
        }
        return started;
    }

    public synchronized void close() {
        closed = true;
        if (engine != null) {
            engine.close();
        }
    }
}
