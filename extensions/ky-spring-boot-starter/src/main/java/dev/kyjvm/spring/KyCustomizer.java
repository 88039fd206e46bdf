package dev.kyjvm.spring;

import dev.kyjvm.Options;

/**
 * A bean that edits the options of each client, for what properties cannot say.
 *
 * <pre>{@code
 * KyCustomizer usersToken = (client, options) -> {
 *     if (client.equals("users")) {
 *         options.use(Auth.bearer(tokens::current));
 *     }
 * };
 * }</pre>
 *
 * <p>Customizers run after the properties have been applied, in the order of {@code @Order}. An exception stops the
 * start-up.
 */
@FunctionalInterface
public interface KyCustomizer {
    /** Runs once for each client, with its name under {@code ky.clients}. */
    void customize(String client, Options.Builder options);
}
