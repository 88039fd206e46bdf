package dev.kyjvm.plugin.redis;

import dev.kyjvm.internal.linkage.Linkage;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Warns once for each outage, however many calls it touches. */
final class OutageLog {
    private static final Logger LOG = LoggerFactory.getLogger("dev.kyjvm");
    private static final long QUIET_NANOS = TimeUnit.MINUTES.toNanos(1);
    private static final int MOST_CAUSES = 5;
    private static final Pattern HANDSHAKE_CLOSED =
            Pattern.compile("closed prematurely|HandshakeHandler not registered");

    private final String name;
    private boolean isDown;
    private boolean hasLostInvalidations;
    private long lastRefusalAt = System.nanoTime() - QUIET_NANOS;

    OutageLog(String keyPrefix) {
        this.name = "The Redis store \"" + keyPrefix + "\"";
    }

    synchronized void down(Throwable failure) {
        if (!isDown) {
            LOG.warn(
                    "{} is out of use, so the cache misses and rate limits are local until it has reconnected: {}",
                    name,
                    reason(failure));
        }
        isDown = true;
    }

    synchronized void up() {
        if (isDown) {
            LOG.info("{} is in use again", name);
        }
        isDown = false;
        hasLostInvalidations = false;
    }

    /** Other commands succeed meanwhile, so only a minute without a refusal shows that the trouble is over. */
    synchronized void refused(Throwable failure) {
        long now = System.nanoTime();
        if (now - lastRefusalAt >= QUIET_NANOS) {
            LOG.warn("{} stays in use, but Redis refuses some of its commands: {}", name, reason(failure));
        }
        lastRefusalAt = now;
    }

    synchronized void lostInvalidation() {
        if (!hasLostInvalidations) {
            LOG.warn("{} has no room for more invalidations: outdated entries may be served until they expire", name);
        }
        hasLostInvalidations = true;
    }

    private static String reason(Throwable failure) {
        String oldLibrary = Linkage.explanation(failure);
        if (oldLibrary != null) {
            return oldLibrary;
        }
        StringBuilder text = new StringBuilder();
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < MOST_CAUSES; depth++, cause = cause.getCause()) {
            String message = cause.getMessage() == null ? cause.getClass().getSimpleName() : cause.getMessage();
            if (!(cause instanceof CompletionException) && text.indexOf(message) < 0) {
                text.append(text.length() == 0 ? "" : ": ").append(message);
            }
        }
        if (HANDSHAKE_CLOSED.matcher(text).find()) {
            // Lettuce closes the connection when its handshake is refused, and sometimes reports only the close.
            text.append(", as after a wrong password or a mismatch in TLS");
        }
        // Redis quotes the arguments of a command that it does not know, and those of HELLO hold the password.
        return text.toString().replaceFirst("(?s), with args beginning with.*", "");
    }
}
