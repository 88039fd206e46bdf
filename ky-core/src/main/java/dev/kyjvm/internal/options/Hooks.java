package dev.kyjvm.internal.options;

import dev.kyjvm.HookKind;
import dev.kyjvm.Key;
import dev.kyjvm.internal.collections.Copies;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The hooks and interceptors of one set of options, sorted once. Immutable. */
public final class Hooks {
    public static final Key<Hooks> KEY = Key.of("hooks", new Hooks(Collections.emptyList()));

    /** In the order of adding. */
    private final List<Hook> all;

    private final Map<HookKind, List<Hook>> byKind = new EnumMap<>(HookKind.class);

    private Hooks(List<Hook> all) {
        this.all = all;
        List<Hook> sorted = new ArrayList<>(all);
        sorted.sort(Comparator.comparingInt(hook -> hook.priority));
        for (Hook hook : sorted) {
            byKind.computeIfAbsent(hook.kind, kind -> new ArrayList<>()).add(hook);
        }
    }

    /** In the order in which they run. */
    public List<Hook> of(HookKind kind) {
        List<Hook> hooks = byKind.get(kind);
        return hooks == null ? Collections.emptyList() : hooks;
    }

    public boolean has(HookKind kind) {
        return byKind.containsKey(kind);
    }

    public Hooks without(Predicate<Hook> unwanted) {
        return new Hooks(Copies.without(all, unwanted));
    }

    /** A hook of the same kind and name is replaced where it stands. */
    Hooks with(Hook added) {
        List<Hook> changed = new ArrayList<>(all);
        for (int i = 0; i < changed.size(); i++) {
            if (added.replaces(changed.get(i))) {
                changed.set(i, added);
                return new Hooks(changed);
            }
        }
        changed.add(added);
        return new Hooks(changed);
    }
}
