package dev.kyjvm.internal.feature.redirect;

import dev.kyjvm.Key;
import dev.kyjvm.Redirect;

/** The option that says what happens at a redirect. */
public final class RedirectSettings {
    public static final Key<Redirect> MODE = Key.of("redirect", Redirect.FOLLOW);

    private RedirectSettings() {}
}
