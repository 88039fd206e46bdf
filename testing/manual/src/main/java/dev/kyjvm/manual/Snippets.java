package dev.kyjvm.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes each Java and Kotlin block of the manual and of the doc comments as a source file, for the build to compile. A
 * block that starts with its package is a whole file. Any other block becomes the body of a function.
 */
public final class Snippets {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(java|kotlin)$(.*?)^```$");
    private static final Pattern PACKAGE = Pattern.compile("\\A\\s*package [\\w.]+");
    private static final Pattern IMPORT = Pattern.compile("(?m)^import .*$");
    private static final Pattern KOTLIN_INTERFACE = Pattern.compile("(?m)^(@.*\\n)*interface (?s:.*?)^\\}$");
    private static final String API =
            "dev.kyjvm.* dev.kyjvm.api.* dev.kyjvm.engine.* dev.kyjvm.http.* dev.kyjvm.json.* dev.kyjvm.plugin.* dev.kyjvm.plugin.auth.* dev.kyjvm.plugin.cache.* dev.kyjvm.plugin.observe.* dev.kyjvm.plugin.redis.* dev.kyjvm.plugin.resilience.* dev.kyjvm.plugin.validation.* dev.kyjvm.spi.* dev.kyjvm.interop.* dev.kyjvm.netty.* java.nio.file.* java.util.concurrent.atomic.*";
    private static final String JAVA =
            API + " dev.kyjvm.spring.* java.nio.* java.time.* java.util.* java.util.concurrent.* java.util.stream.*";
    private static final String KOTLIN = API
            + " dev.kyjvm.dsl.* kotlinx.coroutines.* kotlinx.coroutines.flow.* kotlinx.coroutines.test.* kotlinx.serialization.json.Json kotlin.time.Duration.Companion.seconds kotlin.time.Duration.Companion.minutes";

    private Snippets() {}

    /** Takes the project's folder and the one to write to. */
    public static void main(String[] args) throws IOException {
        Path target = Files.createDirectories(Path.of(args[1], "dev/kyjvm/manual"));
        try (Stream<Path> stale = Files.list(target)) {
            for (Path file : stale.toList()) {
                Files.delete(file);
            }
        }
        Path project = Path.of(args[0]);
        for (Path page : pages(project)) {
            writeBlocks(page.getFileName().toString(), Files.readString(page), target);
        }
        for (Path file : ApiSources.in(project)) {
            String name = file.getName(file.getNameCount() - 2) + "_" + file.getFileName();
            writeBlocks(name, commentsAsMarkdown(Files.readString(file)), target);
        }
    }

    private static void writeBlocks(String origin, String markdown, Path target) throws IOException {
        for (MatchResult block : BLOCK.matcher(markdown).results().toList()) {
            // Named for its file and line, so that a compiler's error leads there.
            long line = markdown.substring(0, block.start()).lines().count() + 1;
            String name = origin.replaceAll("\\W", "_") + "_line" + line;
            boolean isJava = block.group(1).equals("java");
            Files.writeString(target.resolve(name + (isJava ? ".java" : ".kt")), source(name, block.group(2), isJava));
        }
    }

    /** Takes the stars off a source file's comments, and fences Javadoc's examples. Each line keeps its number. */
    private static String commentsAsMarkdown(String source) {
        return source.replaceAll("(?m)^ +\\*( |$)", "")
                .replaceAll("(?m)^<pre>\\{@code$", "```java")
                .replaceAll("(?m)^\\}</pre>$", "```");
    }

    static List<Path> pages(Path project) throws IOException {
        try (Stream<Path> docs = Files.list(project.resolve("docs"))) {
            return Stream.concat(
                            Stream.of(project.resolve("README.md")),
                            docs.filter(file -> file.toString().endsWith(".md")).sorted())
                    .toList();
        }
    }

    static String source(String name, String code, boolean isJava) {
        return PACKAGE.matcher(code).find() ? asWholeFile(name, code) : asFunction(name, code, isJava);
    }

    /** Each file gets a package of its own, so that two blocks can declare the same class. */
    private static String asWholeFile(String name, String code) {
        // javac refuses a package that has the name of a source file beside it.
        String moved = PACKAGE.matcher(code).replaceFirst("package dev.kyjvm.manual.of_" + name);
        // The file is not named for its class, which therefore cannot be public.
        return moved.replaceAll("(?m)^public ", "");
    }

    /** A block that has imports of its own gets no others, so those are known to be complete. */
    private static String asFunction(String name, String code, boolean isJava) {
        String own = IMPORT.matcher(code).results().map(MatchResult::group).collect(Collectors.joining("\n"));
        String imports = own.isEmpty() ? (isJava ? JAVA : KOTLIN).replaceAll("(\\S+) ?", "import $1;\n") : own;
        String frame = isJava
                ? "package dev.kyjvm.manual;%n%s%nclass %s extends JavaContext { %s void run() throws Exception {%s}}%n"
                : "package dev.kyjvm.manual%n%s%nclass %s : KotlinContext() { %s%n suspend fun run() {%s}}%n";
        // A block's classes become local ones, which cannot be public.
        String statements = IMPORT.matcher(code).replaceAll("").replaceAll("(?m)^ *public (?=(final )?class )", "");
        if (isJava) {
            return frame.formatted(imports, name, "", statements);
        }
        // Kotlin has no local interfaces.
        Matcher interfaces = KOTLIN_INTERFACE.matcher(statements);
        String members = interfaces.results().map(MatchResult::group).collect(Collectors.joining("\n"));
        return frame.formatted(imports, name, members, interfaces.replaceAll(""));
    }
}
