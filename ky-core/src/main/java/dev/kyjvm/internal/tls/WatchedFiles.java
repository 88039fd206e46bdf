package dev.kyjvm.internal.tls;

import dev.kyjvm.engine.Scheduler;
import dev.kyjvm.internal.threads.Workers;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Files that belong together, and their last good content. Calls ask for the checks, of which one runs at a time. */
public final class WatchedFiles<T> {
    /** A loss of certificates that lasts this long is meant, and is no file that is being written. */
    private static final int SECONDS_TO_SETTLE = 10;

    /** Calls wait this long for a disk that hangs, and then go on with the last good content. */
    private static final int MOST_SECONDS_TO_WAIT = 5;

    private final List<Path> paths;
    private final Function<List<byte[]>, T> parser;
    private final BinaryOperator<T> whileUnsettled;
    private volatile T content;
    private volatile boolean hasWarned;

    // Guarded by this.
    private CompletableFuture<?> latestCheck = CompletableFuture.completedFuture(null);
    private @Nullable Instant checkedAt;
    private boolean isChecking;

    // Only the running check uses these.
    private @Nullable String contentDigest;
    private @Nullable Instant lossSeenSince;

    /** @param whileUnsettled is given the content in use and the new one, as the methods of {@link CutFiles} are */
    private WatchedFiles(List<Path> paths, Function<List<byte[]>, T> parser, BinaryOperator<T> whileUnsettled) {
        this.paths = paths;
        this.parser = parser;
        this.whileUnsettled = whileUnsettled;
        FileContents first = FileContents.of(paths);
        content = parser.apply(first.bytes);
        contentDigest = first.digest;
    }

    public static WatchedFiles<List<X509Certificate>> ofAuthorities(Path file) {
        return new WatchedFiles<>(
                Collections.singletonList(file),
                bytes -> CertificateBundle.authorities(bytes.get(0)),
                CutFiles::safeAuthorities);
    }

    public static WatchedFiles<ClientKeys> ofClientPair(Path certificates, Path key) {
        return new WatchedFiles<>(
                Arrays.asList(certificates, key),
                bytes -> ClientKeys.of(ClientIdentity.parse(bytes.get(0), bytes.get(1))),
                CutFiles::safeKeys);
    }

    T content() {
        return content;
    }

    /** Starts a check on a worker if one is due. The future is that of the latest check, and never fails. */
    synchronized CompletableFuture<?> check(Instant now, Duration interval, Scheduler scheduler) {
        if (!isChecking && (checkedAt == null || areApart(checkedAt, now, interval))) {
            CompletableFuture<?> check = new CompletableFuture<>();
            Scheduler.Ticket limit =
                    scheduler.schedule(Duration.ofSeconds(MOST_SECONDS_TO_WAIT), () -> giveUpWaiting(check));
            Workers.POOL.execute(() -> run(check, limit, now));
            latestCheck = check;
            checkedAt = now;
            isChecking = true;
        }
        return latestCheck;
    }

    private void run(CompletableFuture<?> check, Scheduler.Ticket limit, Instant now) {
        try {
            take(FileContents.of(paths), now);
        } catch (IllegalArgumentException unusable) {
            lossSeenSince = null;
            warnOnce(String.valueOf(unusable.getMessage()));
        } catch (RuntimeException unexpected) {
            // Its message is not ours, and so might quote a key.
            warnOnce(unexpected.getClass().getName());
        } finally {
            synchronized (this) {
                isChecking = false;
            }
            limit.cancel();
            check.complete(null);
        }
    }

    private void take(FileContents files, Instant now) {
        if (!files.digest.equals(contentDigest)) {
            T read = parser.apply(files.bytes);
            Duration quiet = Duration.ofSeconds(SECONDS_TO_SETTLE);
            Instant since = lossSeenSince == null ? now : lossSeenSince;
            boolean isSettled = areApart(since, now, quiet) || files.areOlderThan(quiet);
            T safe = isSettled ? read : whileUnsettled.apply(content, read);
            if (!safe.equals(read)) {
                lossSeenSince = since;
                keepUnsettled(safe);
                return;
            }
            content = read;
            contentDigest = files.digest;
            LoggerFactory.getLogger("dev.kyjvm").info("The TLS files {} were reloaded", paths);
        }
        lossSeenSince = null;
        hasWarned = false;
    }

    private void keepUnsettled(T safe) {
        if (!safe.equals(content)) {
            content = safe;
            contentDigest = null;
        }
        warnOnce("Certificates are gone, as from a file that is half written. The change counts once it has lasted "
                + SECONDS_TO_SETTLE + " s");
    }

    private void giveUpWaiting(CompletableFuture<?> check) {
        if (!check.isDone()) {
            warnOnce("Reading takes more than " + MOST_SECONDS_TO_WAIT + " s");
            check.complete(null);
        }
    }

    private void warnOnce(String reason) {
        if (!hasWarned) {
            hasWarned = true;
            LoggerFactory.getLogger("dev.kyjvm")
                    .warn("The last good content of the TLS files {} stays in use. {}", paths, reason);
        }
    }

    /** In either direction, since a clock can be set back. */
    private static boolean areApart(Instant one, Instant other, Duration distance) {
        return Duration.between(one, other).abs().compareTo(distance) >= 0;
    }
}
