package dev.kyjvm.internal.feature.auth;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** When a token expires, and when its refresh is due. */
final class TokenLife {
    private static final Duration GRANT_MARGIN = Duration.ofSeconds(30);
    private static final Pattern JWT_EXPIRY = Pattern.compile("\"exp\"\\s*:\\s*(\\d{1,12})(?![\\deE])");

    private TokenLife() {}

    /** Without a margin, only a token that came with its lifetime is ever due. */
    static boolean isDue(Tokens.Held held, @Nullable Duration margin, Instant now) {
        Instant expiry = margin == null ? held.expiry : expiryOf(held);
        if (expiry == null) {
            return false;
        }
        Instant due = expiry.minus(margin == null ? GRANT_MARGIN : margin);
        if (held.obtained != null) {
            // A margin longer than the token's life would otherwise refresh it for every call.
            Instant halfway =
                    held.obtained.plus(Duration.between(held.obtained, expiry).dividedBy(2));
            due = Collections.max(Arrays.asList(halfway, due));
        }
        return !now.isBefore(due);
    }

    /** Null where it is unknown. */
    static @Nullable Instant expiryOf(Tokens.Held held) {
        if (held.expiry != null) {
            return held.expiry;
        }
        Instant claimed = jwtExpiry(String.valueOf(held.token));
        // A token that is expired on arrival shows a wrong clock, and only the server can judge it.
        return claimed == null || held.obtained == null || claimed.isAfter(held.obtained) ? claimed : null;
    }

    private static @Nullable Instant jwtExpiry(String token) {
        String[] parts = token.split("\\.", -1);
        if (parts.length != 3) {
            return null;
        }
        try {
            Matcher claim =
                    JWT_EXPIRY.matcher(new String(Base64.getUrlDecoder().decode(parts[1]), StandardCharsets.UTF_8));
            return claim.find() ? Instant.ofEpochSecond(Long.parseLong(claim.group(1))) : null;
        } catch (IllegalArgumentException noJwt) {
            return null;
        }
    }
}
