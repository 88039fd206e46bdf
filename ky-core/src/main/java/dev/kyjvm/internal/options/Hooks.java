package dev.kyjvm.internal.options;

import dev.kyjvm.HookKind;
import dev.kyjvm.Key;
import dev.kyjvm.Phase;
import dev.kyjvm.internal.collections.Copies;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** The hooks, interceptors and stages of one set of options, sorted once. Immutable. */
public final class Hooks {
    public static final Key<Hooks> KEY = Key.of("hooks", new Hooks(Collections.emptyList()));

    private static final Comparator<Entry> HOOK_ORDER = Comparator.comparingInt(entry -> entry.priority);

    /** The plugin's name breaks a tie, so that the order of {@code use} never matters for stages. */
    private static final Comparator<Entry> STAGE_ORDER =
            Comparator.comparing(Entry::phase).thenComparing(HOOK_ORDER).thenComparing(entry -> entry.plugin);

    /** In the order of adding, which breaks every tie that is left. */
    private final List<Entry> entries;

    private final Map<HookKind, List<Hook>> byKind = new EnumMap<>(HookKind.class);
    private final List<Hook> stages = new ArrayList<>();

    private static final class Entry {
        final Hook hook;
        final int priority;
        final String plugin;

        Entry(Hook hook, int priority, String plugin) {
            this.hook = hook;
            this.priority = priority;
            this.plugin = plugin;
        }

        Phase phase() {
            return Objects.requireNonNull(hook.phase);
        }
    }

    private Hooks(List<Entry> entries) {
        this.entries = entries;
        List<Entry> hooks = Copies.without(entries, entry -> entry.hook.kind == null);
        hooks.sort(HOOK_ORDER);
        for (Entry entry : hooks) {
            byKind.computeIfAbsent(entry.hook.kind, kind -> new ArrayList<>()).add(entry.hook);
        }
        List<Entry> phased = Copies.without(entries, entry -> entry.hook.phase == null);
        phased.sort(STAGE_ORDER);
        phased.forEach(entry -> stages.add(entry.hook));
    }

    /** In the order in which they run. */
    public List<Hook> of(HookKind kind) {
        List<Hook> hooks = byKind.get(kind);
        return hooks == null ? Collections.emptyList() : hooks;
    }

    public boolean has(HookKind kind) {
        return byKind.containsKey(kind);
    }

    /** Whether there is a hook of any kind. Stages do not count. */
    public boolean hasAny() {
        return !byKind.isEmpty();
    }

    /** From the outside in. */
    public List<Hook> stages() {
        return stages;
    }

    public Hooks without(Predicate<Hook> unwanted) {
        return new Hooks(Copies.without(entries, entry -> unwanted.test(entry.hook)));
    }

    /** A hook of the same kind and name is replaced where it stands. The plugin is empty for a hook outside plugins. */
    Hooks with(Hook hook, int priority, String plugin) {
        Entry added = new Entry(hook, priority, plugin);
        List<Entry> changed = new ArrayList<>(entries);
        for (int i = 0; i < changed.size(); i++) {
            if (hook.replaces(changed.get(i).hook)) {
                changed.set(i, added);
                return new Hooks(changed);
            }
        }
        changed.add(added);
        return new Hooks(changed);
    }
}
