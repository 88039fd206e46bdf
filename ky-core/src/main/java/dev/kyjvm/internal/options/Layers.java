package dev.kyjvm.internal.options;

import dev.kyjvm.HookKind;
import dev.kyjvm.Options;
import dev.kyjvm.Phase;
import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.collections.Copies;
import dev.kyjvm.spi.CacheIdentity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Settings with the edits that made them. The edits are replayed to take a plugin back, or to stack two options. */
public final class Layers {

    /** The options that these were built on. */
    private final @Nullable Layers parent;

    private @Nullable Edit latest;
    /** Shared with the parent or a snapshot until the next edit, so that a call without options copies nothing. */
    private Settings settings;

    private boolean ownsSettings;
    private volatile @Nullable Settings forChildren;
    private List<String> pluginsBeingUsed = Collections.emptyList();
    private int priority;

    public Layers() {
        this(null, null, new Settings());
    }

    private Layers(@Nullable Layers parent, @Nullable Edit latest, Settings settings) {
        this.parent = parent;
        this.latest = latest;
        this.settings = settings;
    }

    public static Layers of(Options options) {
        return Backdoor.open(Options.class, options, Layers.class);
    }

    public static Layers of(Options.Builder builder) {
        return Backdoor.open(Options.Builder.class, builder, Layers.class);
    }

    public Settings settings() {
        return settings;
    }

    /** Only a snapshot has children, since it never changes. */
    public Layers child() {
        Settings inherited = forChildren;
        if (inherited == null) {
            inherited = settings;
            if (!settings.get(RequestSettings.OWN_HEADERS).isEmpty()) {
                inherited = settings.copy();
                inherited.setOrReset(RequestSettings.OWN_HEADERS, null);
            }
            forChildren = inherited;
        }
        return new Layers(this, latest, inherited);
    }

    public Layers snapshot() {
        ownsSettings = false;
        return new Layers(parent, latest, settings);
    }

    /** These with the other on top. One that was built from these holds them already. */
    public Layers under(Layers top) {
        for (Layers below = top.parent; below != null; below = below.parent) {
            if (below == this) {
                return top;
            }
        }
        Layers stacked = child();
        top.history().forEach(edit -> stacked.apply(edit.plugins, edit.change, edit.removedPlugin));
        return stacked.snapshot();
    }

    public void edit(Consumer<Settings> change) {
        apply(pluginsBeingUsed, change, null);
    }

    public void addHook(HookKind kind, @Nullable String name, Hook.Action action) {
        addHook(kind, name, Object.class, action);
    }

    public void addHook(HookKind kind, @Nullable String name, Class<?> inputType, Hook.Action action) {
        add(Hook.of(kind, name, inputType, action));
    }

    /** The hook belongs to the plugin that is being used, if one is. */
    public void add(Hook hook) {
        add(hook, priority, pluginsBeingUsed.isEmpty() ? "" : pluginsBeingUsed.get(pluginsBeingUsed.size() - 1));
    }

    /** A built-in stage is the first at its phase, so that a user's stage there is always on the same side of it. */
    public void addBuiltIn(Phase phase, @Nullable CacheIdentity identity, Hook.Action stage) {
        add(Hook.stage(phase, null, identity, stage), Integer.MIN_VALUE, "");
    }

    private void add(Hook hook, int hookPriority, String plugin) {
        edit(s -> s.update(Hooks.KEY, hooks -> hooks.with(hook, hookPriority, plugin)));
    }

    public void use(String plugin, int pluginPriority, Runnable configure) {
        removePlugin(plugin);
        List<String> outerPlugins = pluginsBeingUsed;
        int outerPriority = priority;
        pluginsBeingUsed = Copies.plus(outerPlugins, plugin);
        priority = pluginPriority;
        try {
            configure.run();
        } finally {
            pluginsBeingUsed = outerPlugins;
            priority = outerPriority;
        }
    }

    public void removePlugin(String plugin) {
        apply(pluginsBeingUsed, s -> {}, plugin);
    }

    private void apply(List<String> plugins, Consumer<Settings> change, @Nullable String removed) {
        if (removed != null) {
            takeBack(removed);
        }
        if (!ownsSettings) {
            settings = settings.copy();
            ownsSettings = true;
        }
        change.accept(settings);
        latest = new Edit(latest, plugins, change, removed);
    }

    private void takeBack(String plugin) {
        List<Edit> kept = history();
        if (kept.removeIf(old -> old.plugins.contains(plugin) || plugin.equals(old.removedPlugin))) {
            Settings rebuilt = new Settings();
            latest = null;
            for (Edit old : kept) {
                old.change.accept(rebuilt);
                latest = new Edit(latest, old.plugins, old.change, old.removedPlugin);
            }
            rebuilt.set(RequestSettings.OWN_HEADERS, settings.get(RequestSettings.OWN_HEADERS));
            settings = rebuilt;
        }
    }

    private List<Edit> history() {
        List<Edit> edits = new ArrayList<>();
        for (Edit edit = latest; edit != null; edit = edit.previous) {
            edits.add(edit);
        }
        Collections.reverse(edits);
        return edits;
    }

    private static final class Edit {
        final @Nullable Edit previous;
        final List<String> plugins;
        final Consumer<Settings> change;
        final @Nullable String removedPlugin;

        Edit(@Nullable Edit previous, List<String> plugins, Consumer<Settings> change, @Nullable String removedPlugin) {
            this.previous = previous;
            this.plugins = plugins;
            this.change = change;
            this.removedPlugin = removedPlugin;
        }
    }
}
