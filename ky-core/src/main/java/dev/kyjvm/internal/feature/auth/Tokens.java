package dev.kyjvm.internal.feature.auth;

import dev.kyjvm.internal.collections.Recent;
import dev.kyjvm.internal.context.CallerContext;
import dev.kyjvm.internal.options.Hook;
import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The tokens that refreshes have brought, each under the supplier's token that it replaces. So a supplier need not
 * learn of a refresh, and one that serves several users never gets another's token.
 */
public final class Tokens {
    private static final int MOST_USERS = 1024;

    public final AuthRules rules;
    private final Recent<String, Held> renewed = new Recent<>(MOST_USERS);
    private final Map<Object, CompletableFuture<Held>> running = new HashMap<>();

    /** Under the token whose last refresh failed. */
    private final Recent<String, RefreshBackoff> backoffs = new Recent<>(MOST_USERS);

    /** What a call does about its token before it is sent. */
    public enum Refresh {
        NONE,
        IN_BACKGROUND,
        BEFORE_SENDING
    }

    /** A token in use. Each refresh gives a new object, even for the same text. */
    public static final class Held {
        public final @Nullable String token;
        final @Nullable Instant obtained;

        /** As the token endpoint gave it. */
        final @Nullable Instant expiry;

        public Held(@Nullable String token, @Nullable Instant obtained, @Nullable Instant expiry) {
            this.token = token == null || token.isEmpty() ? null : token;
            this.obtained = obtained;
            this.expiry = expiry;
        }

        boolean isSameAs(Held other) {
            return this == other || (obtained == null && other.obtained == null && Objects.equals(token, other.token));
        }
    }

    public Tokens(AuthRules rules) {
        this.rules = rules;
    }

    public synchronized Held current(@Nullable String supplied) {
        Held held = renewed.get(keyOf(supplied));
        return held == null ? new Held(supplied, null, null) : held;
    }

    public synchronized boolean isRefreshing(@Nullable String supplied, CallerContext caller) {
        return running.containsKey(accountOf(supplied, caller));
    }

    /** The current token, once any refresh of it has ended. It starts none, and never fails. */
    public synchronized CompletableFuture<Held> settled(String supplied, CallerContext caller) {
        CompletableFuture<Held> refresh = running.get(accountOf(supplied, caller));
        return refresh == null
                ? CompletableFuture.completedFuture(current(supplied))
                : refresh.handle((held, failure) -> current(supplied));
    }

    public Refresh refreshFor(Held held, Instant now) {
        if (held.token == null) {
            return rules.clientCredentials == null ? Refresh.NONE : Refresh.BEFORE_SENDING;
        }
        if (!rules.canRefresh()
                || !(TokenLife.isDue(held, rules.expiryMargin, now) || rules.isExpiring.test(held.token))) {
            return Refresh.NONE;
        }
        Instant expiry = TokenLife.expiryOf(held);
        if (expiry != null && !now.isBefore(expiry)) {
            return Refresh.BEFORE_SENDING;
        }
        RefreshBackoff backoff = backoffs.get(held.token);
        if (backoff != null) {
            return backoff.isOver(now) ? Refresh.IN_BACKGROUND : Refresh.NONE;
        }
        // Without an expiry, the user's predicate is all that is known of the token.
        return expiry == null ? Refresh.BEFORE_SENDING : Refresh.IN_BACKGROUND;
    }

    /** The token that follows the used one: that which has replaced it already, or else that of one shared refresh. */
    public CompletableFuture<Held> after(
            Held used,
            @Nullable String supplied,
            CallerContext caller,
            Clock clock,
            Supplier<CompletableFuture<Held>> refresh) {
        Object account = accountOf(supplied, caller);
        CompletableFuture<Held> shared = new CompletableFuture<>();
        synchronized (this) {
            Held current = current(supplied);
            if (!current.isSameAs(used)) {
                return CompletableFuture.completedFuture(current);
            }
            CompletableFuture<Held> earlier = running.putIfAbsent(account, shared);
            if (earlier != null) {
                return earlier;
            }
        }
        var unused = refresh.get().whenComplete((held, failure) -> {
            updateBackoff(used, held, failure, clock.instant());
            settle(account, keyOf(supplied), held);
            if (failure == null) {
                shared.complete(held);
            } else {
                shared.completeExceptionally(failure);
            }
        });
        return shared;
    }

    private void updateBackoff(Held used, @Nullable Held next, @Nullable Throwable failure, Instant now) {
        if (used.token == null) {
            return;
        }
        if (next == null || next.token == null) {
            backoffs.put(used.token, new RefreshBackoff(backoffs.get(used.token), failure, now));
        } else {
            backoffs.remove(used.token);
        }
    }

    private synchronized void settle(Object account, String key, @Nullable Held held) {
        running.remove(account);
        if (held != null && held.token != null) {
            // Where a supplier gives no token there is a logout, after which the last login's must not come back.
            if (!key.isEmpty() || rules.supplier == null) {
                renewed.put(key, held);
            }
            // A supplier that has learnt of the refresh gives this text from now on.
            renewed.put(held.token, held);
        }
    }

    /** Where a supplier gives no token, only what the calls carry tells their users apart. */
    private Object accountOf(@Nullable String supplied, CallerContext caller) {
        String key = keyOf(supplied);
        return key.isEmpty() && rules.supplier != null ? caller.carriedValues() : key;
    }

    private static String keyOf(@Nullable String supplied) {
        return supplied == null ? "" : supplied;
    }

    /** The public class makes its stage through this, since Javadoc cannot find a Kotlin class that it imports. */
    public Hook.Action newStage() {
        return new AuthStage(this);
    }
}
