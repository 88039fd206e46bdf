package dev.kyjvm.internal.call;

import dev.kyjvm.KyClient;
import dev.kyjvm.Options;
import dev.kyjvm.engine.CioEngine;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.engine.DefaultEngine;
import dev.kyjvm.internal.engine.HeadStart;
import org.jspecify.annotations.Nullable;

/** The inside of a client: its options, and the default engine and the log that a family of clients shares. */
public final class ClientState {
    static {
        EarlyLookup.startOnAndroid();
    }

    private static volatile boolean hasHadFirstCall;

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

    /** At a program's first call, starts the slow parts of the default engine or of CIO beside that call's own work. */
    public void giveHeadStart(Options callOptions, Url url) {
        if (hasHadFirstCall) {
            return;
        }
        hasHadFirstCall = true;
        Engine chosen = callOptions.engine();
        try {
            if (chosen == null || chosen instanceof CioEngine) {
                HeadStart.give(chosen == null ? defaultEngine() : chosen, url.isHttps() ? callOptions.tls() : null);
            }
        } catch (IllegalStateException brokenProvider) {
            // The call meets this again if it comes to need an engine.
        }
    }

    public synchronized void close() {
        closed = true;
        if (engine != null) {
            engine.close();
        }
    }
}
