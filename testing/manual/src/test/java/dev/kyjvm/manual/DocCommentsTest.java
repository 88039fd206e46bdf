package dev.kyjvm.manual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DocCommentsTest {
    private static final Path PROJECT = Path.of("../..");

    @TempDir
    Path folder;

    @Test
    void thePublicJavaApiHasDocComments() throws IOException {
        assertNone(JavaDocComments.missingIn(published(".java")));
    }

    @Test
    void thePublicKotlinApiHasDocComments() throws IOException {
        assertNone(KotlinDocComments.missingIn(published(".kt")));
    }

    @Test
    void findsWhatJavaUsersCanSeeAndNothingElse() throws IOException {
        Path file = write("Api.java", """
                public class Api extends Setters<Api> {
                    public int field;
                    protected Api() {}
                    /** */ public void blank() {}
                    public enum Mode { /** Has one. */ ON, OFF }
                    /** Has one. */ public interface Listener { void hear(); private void help() {} }
                    @Override public String toString() { return ""; }
                    void packagePrivate() {}
                    private static class Hidden { public void hidden() {} }
                }
                class Setters<T> { public void inherited() {} }
                class Unrelated { public void unreachable() {} }
                """);
        assertEquals(
                "1 Api, 2 field, 3 Api, 4 blank, 5 Mode, 5 OFF, 6 hear, 11 inherited",
                String.join(", ", JavaDocComments.missingIn(List.of(file))).replace("Api.java:", ""));
    }

    @Test
    void findsWhatKotlinUsersCanSeeAndNothingElse() throws IOException {
        Path file = write("Api.kt", """
                public class Api(public val size: Int, private val hidden: Int, plain: Int) {
                    init { fun local() {} }
                    /** */ public fun blank() {}
                    protected var level: Int = 0
                    /** Has one. */ public companion object { public fun create() {} }
                    override fun toString(): String = ""
                }
                public enum class Mode { /** Has one. */ ON, OFF }
                public val Api.extension: Int get() = 0
                @PublishedApi internal class Hidden { fun hidden() {} }
                """);
        assertEquals(
                "1 Api, 1 size, 3 blank, 4 level, 5 create, 8 Mode, 8 OFF, 9 extension",
                String.join(", ", KotlinDocComments.missingIn(List.of(file))).replace("Api.kt:", ""));
    }

    @Test
    void findsEveryModuleWithADescriptorAndLeavesInternalPackagesOut() throws IOException {
        write("extensions/new/src/main/module/module-info.java", "");
        Path api = write("extensions/new/src/main/java/dev/kyjvm/fresh/Api.kt", "");
        write("extensions/new/src/main/java/dev/kyjvm/fresh/internal/Helper.java", "");
        write("extensions/new/src/test/java/dev/kyjvm/fresh/ApiTest.java", "");
        write("unpublished/src/main/java/dev/kyjvm/Tool.java", "");
        assertEquals(List.of(api), ApiSources.in(folder));
    }

    private Path write(String name, String text) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    private static List<Path> published(String extension) throws IOException {
        List<Path> files = ApiSources.in(PROJECT).stream()
                .filter(file -> file.toString().endsWith(extension))
                .toList();
        assertFalse(files.isEmpty(), "No published sources were found");
        return files;
    }

    private static void assertNone(List<String> missing) {
        assertTrue(
                missing.isEmpty(), missing.size() + " declarations lack a doc comment:\n" + String.join("\n", missing));
    }
}
