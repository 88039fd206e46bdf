package dev.kyjvm.netty.internal.connect;

import dev.kyjvm.engine.ExchangeTrace;
import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** How far a dial has come. An exchange can begin to wait for it at any moment, so the latest step is kept. */
final class DialProgress {
    private boolean hasBegunLookUp;
    private @Nullable SocketAddress address;
    private boolean isShakingHands;
    private boolean hasReportedLookUp;

    synchronized void lookingUp() {
        hasBegunLookUp = true;
    }

    synchronized void connecting(SocketAddress target) {
        address = target;
    }

    synchronized void shakingHands() {
        isShakingHands = true;
    }

    /** The address that is being tried, or that has answered. */
    synchronized @Nullable SocketAddress address() {
        return address;
    }

    synchronized void reportTo(ExchangeTrace trace) {
        // A quick look-up can be over before the exchange that has caused it asks for the first time.
        if (hasBegunLookUp && (address == null || !hasReportedLookUp)) {
            hasReportedLookUp = true;
            trace.lookingUp();
        }
        if (address != null) {
            trace.connecting(address);
        }
        if (isShakingHands) {
            trace.shakingHands();
        }
    }
}
