package dev.kyjvm.internal.read.items;

import dev.kyjvm.Key;
import dev.kyjvm.KyException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The option of typed streams. */
public final class ItemSettings {
    public static final Key<@Nullable BiConsumer<String, KyException>> SKIP_UNDECODABLE = Key.of("skipUndecodable");

    private ItemSettings() {}
}
