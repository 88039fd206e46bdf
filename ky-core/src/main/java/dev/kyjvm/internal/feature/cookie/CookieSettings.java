package dev.kyjvm.internal.feature.cookie;

import dev.kyjvm.CookieJar;
import dev.kyjvm.Key;
import org.jspecify.annotations.Nullable;

/** The option that switches cookies on. */
public final class CookieSettings {
    public static final Key<@Nullable CookieJar> JAR = Key.of("cookies");

    private CookieSettings() {}
}
