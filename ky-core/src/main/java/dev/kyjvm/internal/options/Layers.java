package dev.kyjvm.internal.options;

import dev.kyjvm.HookKind;
import dev.kyjvm.Options;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Settings with the edits that made them. The edits are replayed to take a plugin back, or to stack two options. */
public final class Layers {
    private static @Nullable Function<Options, Layers> ofOptions;
    private static @Nullable Function<Options.Builder, Layers> ofBuilder;

    private final List<Edit> history;
    private final @Nullable Settings inherited;
    private Settings settings;
    private List<String> pluginsBeingUsed = Collections.emptyList();
    private int priority;

    public Layers() {
        this(Collections.emptyList(), null, new Settings());
    }

    private Layers(List<Edit> history, @Nullable Settings inherited, Settings settings) {
        this.history = new ArrayList<>(history);
        this.inherited = inherited;
        this.settings = settings.copy();
    }

    /** Called as Options loads, which keeps these two out of its API. */
    public static void install(Function<Options, Layers> options, Function<Options.Builder, Layers> builder) {
        ofOptions = options;
        ofBuilder = builder;
    }

    public static Layers of(Options options) {
        return Objects.requireNonNull(ofOptions).apply(options);
    }

    public static Layers of(Options.Builder builder) {
        return Objects.requireNonNull(ofBuilder).apply(builder);
    }

    public Settings settings() {
        return settings;
    }

    public Layers child() {
        Layers child = new Layers(history, settings, settings);
        child.settings.ownHeaders = Collections.emptyList();
        return child;
    }

    public Layers snapshot() {
        return new Layers(history, inherited, settings);
    }

    /** These with the other on top. One that was built from these holds them already. */
    public Layers under(Layers top) {
        if (settings.equals(top.inherited)
                || (top.history.size() >= history.size()
                        && top.history.subList(0, history.size()).equals(history))) {
            return top;
        }
        Layers stacked = child();
        top.history.forEach(stacked::apply);
        return stacked;
    }

    public void edit(Consumer<Settings> change) {
        apply(new Edit(pluginsBeingUsed, change, null));
    }

    public void addHook(HookKind kind, @Nullable String name, Hook.Action action) {
        addHook(kind, name, Object.class, action);
    }

    public void addHook(HookKind kind, @Nullable String name, Class<?> inputType, Hook.Action action) {
        Hook hook = new Hook(kind, name, priority, inputType, action);
        edit(s -> s.addHook(hook));
    }

    public void use(String plugin, int pluginPriority, Runnable configure) {
        removePlugin(plugin);
        List<String> outerPlugins = pluginsBeingUsed;
        int outerPriority = priority;
        pluginsBeingUsed = Settings.plus(outerPlugins, plugin);
        priority = pluginPriority;
        try {
            configure.run();
        } finally {
            pluginsBeingUsed = outerPlugins;
            priority = outerPriority;
        }
    }

    public void removePlugin(String plugin) {
        apply(new Edit(pluginsBeingUsed, s -> {}, plugin));
    }

    private void apply(Edit edit) {
        String removed = edit.removedPlugin;
        if (removed != null
                && history.removeIf(old -> old.plugins.contains(removed) || removed.equals(old.removedPlugin))) {
            Settings rebuilt = new Settings();
            history.forEach(old -> old.change.accept(rebuilt));
            rebuilt.ownHeaders = settings.ownHeaders;
            settings = rebuilt;
        }
        edit.change.accept(settings);
        history.add(edit);
    }

    private static final class Edit {
        final List<String> plugins;
        final Consumer<Settings> change;
        final @Nullable String removedPlugin;

        Edit(List<String> plugins, Consumer<Settings> change, @Nullable String removedPlugin) {
            this.plugins = plugins;
            this.change = change;
            this.removedPlugin = removedPlugin;
        }
    }
}
