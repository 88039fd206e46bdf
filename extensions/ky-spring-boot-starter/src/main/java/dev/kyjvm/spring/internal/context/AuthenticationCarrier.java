package dev.kyjvm.spring.internal.context;

import dev.kyjvm.ContextCarrier;
import dev.kyjvm.Options;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;

/**
 * Carries Spring Security's authentication. A {@code SecurityContext} is mutable, so each thread gets a new one: sharing
 * the caller's would show a call whoever signs in on that thread next.
 */
public final class AuthenticationCarrier implements ContextCarrier {
    /** Null for the static one, which the application may still replace while it starts. */
    private final @Nullable SecurityContextHolderStrategy ownHolder;

    private AuthenticationCarrier(@Nullable SecurityContextHolderStrategy ownHolder) {
        this.ownHolder = ownHolder;
    }

    public static void addTo(Options.Builder options, BeanFactory beans) {
        SecurityContextHolderStrategy own =
                beans.getBeanProvider(SecurityContextHolderStrategy.class).getIfUnique();
        options.carry(new AuthenticationCarrier(own));
    }

    @Override
    public Snapshot capture() {
        SecurityContextHolderStrategy holder =
                ownHolder == null ? SecurityContextHolder.getContextHolderStrategy() : ownHolder;
        // In the global mode all threads share one context, which must not be swapped under them.
        if (holder.getClass().getSimpleName().equals("GlobalSecurityContextHolderStrategy")) {
            return () -> () -> {};
        }
        Authentication user = holder.getContext().getAuthentication();
        return user == null && ownHolder == null ? NoUser.INSTANCE : new Captured(holder, user);
    }

    /** A constant is the same in every process, so calls outside any request can share a cache in Redis. */
    private enum NoUser implements Snapshot {
        INSTANCE;

        @Override
        public Scope makeCurrent() {
            return new Captured(SecurityContextHolder.getContextHolderStrategy(), null).makeCurrent();
        }
    }

    /** Equal for equal users, who may then share a cached reply or a token refresh. */
    private record Captured(
            SecurityContextHolderStrategy holder, @Nullable Authentication user) implements Snapshot {
        @Override
        public Scope makeCurrent() {
            SecurityContext before = holder.getContext();
            SecurityContext context = holder.createEmptyContext();
            context.setAuthentication(user);
            holder.setContext(context);
            return before.getAuthentication() == null ? holder::clearContext : () -> holder.setContext(before);
        }
    }
}
