package dev.kyjvm.engine;

import dev.kyjvm.http.NetworkPhase;
import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** The trace of a request that nobody follows. */
enum IgnoredTrace implements ExchangeTrace {
    INSTANCE;

    @Override
    public void queued() {}

    @Override
    public void lookingUp() {}

    @Override
    public void connecting(@Nullable SocketAddress address) {}

    @Override
    public void shakingHands() {}

    @Override
    public boolean sending(@Nullable SocketAddress peer, @Nullable Boolean isReused) {
        return true;
    }

    @Override
    public boolean sendingUnobserved() {
        return true;
    }

    @Override
    public void failedIn(NetworkPhase phase, boolean isConnectTimeout) {}
}
