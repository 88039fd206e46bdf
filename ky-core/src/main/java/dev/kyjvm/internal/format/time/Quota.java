package dev.kyjvm.internal.format.time;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What a reply says about one of the server's quotas. It may leave out the count or the reset. */
final class Quota {
    final @Nullable Duration reset;
    private final @Nullable Double remaining;

    /** Text that cannot be read counts as left out. So does a count of -1, which some servers send for "no limit". */
    Quota(@Nullable String remaining, @Nullable String reset, Instant now) {
        this.remaining = remaining == null ? null : WaitText.number(withoutParameters(remaining));
        this.reset = reset == null ? null : WaitText.reset(withoutParameters(reset), now);
    }

    boolean isUsedUp() {
        return remaining != null && remaining < 1;
    }

    boolean remains() {
        return remaining != null && remaining >= 1;
    }

    private static String withoutParameters(String value) {
        int semicolon = value.indexOf(';');
        return semicolon < 0 ? value : value.substring(0, semicolon);
    }
}
