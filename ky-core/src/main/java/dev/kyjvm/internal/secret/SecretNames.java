package dev.kyjvm.internal.secret;

import dev.kyjvm.Key;
import dev.kyjvm.Options;
import dev.kyjvm.internal.options.Layers;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Tells by its name whether a header, a search parameter or a member of a body is a secret. */
public final class SecretNames {
    private static final Key<List<String>> ADDED = Key.of("secret names", Collections.emptyList());

    private static final List<String> PARTS =
            Arrays.asList("password", "passwd", "passphrase", "secret", "credential", "authorization");
    private static final List<String> ENDINGS = Arrays.asList(
            "token",
            "apikey",
            "accesskey",
            "authkey",
            "appkey",
            "applicationkey",
            "functionskey",
            "privatekey",
            "subscriptionkey",
            "assertion",
            "signature",
            "verifier",
            "session",
            "sessionid",
            "cardnumber");
    private static final List<String> WHOLE =
            Arrays.asList("pass", "pwd", "pin", "otp", "cvv", "cvc", "jwt", "auth", "xauth", "tokens");

    private final List<String> added;

    SecretNames(Options options) {
        added = options.get(ADDED);
    }

    /** Makes more names secret in the server's reason, for the calls with these options. */
    public static void add(Options.Builder options, Collection<String> names) {
        for (String name : names) {
            Layers.of(options).edit(settings -> settings.appendIfAbsent(ADDED, name.toLowerCase(Locale.ROOT)));
        }
    }

    boolean contains(String name) {
        return added.contains(name.toLowerCase(Locale.ROOT)) || isUsual(name);
    }

    /** Whether credentials usually go by such a name. */
    public static boolean isUsual(String name) {
        String letters =
                name.toLowerCase(Locale.ROOT).replace("-", "").replace("_", "").replace("]", "");
        // Other plurals, such as max_tokens, are counts.
        String singular = letters.endsWith("keys") ? letters.substring(0, letters.length() - 1) : letters;
        return WHOLE.contains(letters)
                || PARTS.stream().anyMatch(letters::contains)
                || ENDINGS.stream().anyMatch(singular::endsWith);
    }
}
