package dev.kyjvm.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds the Java and Kotlin files of the published API. */
final class ApiSources {
    private ApiSources() {}

    /** The sources of each published module in or below this folder, without the packages named {@code internal}. */
    static List<Path> in(Path folder) throws IOException {
        List<Path> sources = new ArrayList<>();
        // The build has the same rule: a module is published if it has a module descriptor.
        if (Files.exists(folder.resolve("src/main/module/module-info.java"))) {
            addSources(folder.resolve("src/main/java"), sources);
            addSources(folder.resolve("src/main/kotlin"), sources);
            return sources;
        }
        for (Path child : children(folder)) {
            String name = child.getFileName().toString();
            if (!name.startsWith(".") && !name.equals("src") && !name.equals("target")) {
                sources.addAll(in(child));
            }
        }
        return sources;
    }

    private static void addSources(Path folder, List<Path> sources) throws IOException {
        for (Path child : children(folder)) {
            String name = child.getFileName().toString();
            if (name.endsWith(".java") || name.endsWith(".kt")) {
                sources.add(child);
            } else if (!name.equals("internal")) {
                addSources(child, sources);
            }
        }
    }

    private static List<Path> children(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> children = Files.list(folder)) {
            return children.sorted().toList();
        }
    }
}
