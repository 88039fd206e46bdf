package dev.kyjvm.manual;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.kyjvm.Options;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManualTest {
    private static final Path PROJECT = Path.of("../..");
    private static final String DEPENDENCY =
            "ky-(?:java-interop|kotlin-dsl|spring-boot-starter|bom)(?::|</artifactId>\\s*<version>)(\\d[\\w.-]+)";

    @Test
    void theTableOfOptionsNamesEverySetter() throws IOException {
        String table = Files.readString(PROJECT.resolve("docs/options.md"));
        List<String> missing = Stream.of(Options.Builder.class.getMethods())
                .filter(method -> method.getReturnType() == Options.Builder.class)
                .map(method -> method.getName().replaceAll("Async$", ""))
                .filter(name -> !table.contains("`" + name + "`"))
                .toList();
        assertEquals(List.of(), missing);
    }

    @Test
    void everyLinkLeadsToItsFileAndHeading() throws IOException {
        List<String> broken = new ArrayList<>();
        List<Path> pages = new ArrayList<>(Snippets.pages(PROJECT));
        pages.add(PROJECT.resolve("CHANGELOG.md"));
        pages.add(PROJECT.resolve("CONTRIBUTING.md"));
        for (Path page : pages) {
            for (String link : found("\\]\\((?!https:)([^)]+)\\)", page)) {
                String[] parts = link.split("#", -1);
                Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
                if (!Files.exists(target)
                        || (parts.length > 1 && !anchors(target).contains(parts[1]))) {
                    broken.add(page.getFileName() + ": " + link);
                }
            }
        }
        assertEquals(List.of(), broken);
    }

    @Test
    void theReadmeListsEveryPage() throws IOException {
        Set<String> listed = new TreeSet<>(found("(?m)^\\| \\[.*?\\]\\(docs/(.*?)\\)", PROJECT.resolve("README.md")));
        listed.add("README.md");
        assertEquals(
                Snippets.pages(PROJECT).stream()
                        .map(page -> page.getFileName().toString())
                        .sorted()
                        .toList(),
                List.copyOf(listed));
    }

    @Test
    void dependenciesAreShownInThisVersion() throws IOException {
        Set<String> shown = new TreeSet<>();
        for (Path page : Snippets.pages(PROJECT)) {
            shown.addAll(found(DEPENDENCY, page));
        }
        for (String consumer : List.of("java", "kotlin")) {
            shown.addAll(found(DEPENDENCY, PROJECT.resolve(".ci/consumers/" + consumer + "/pom.xml")));
        }
        shown.addAll(found(DEPENDENCY, PROJECT.resolve("extensions/ky-bom/pom.xml")));
        shown.addAll(found(DEPENDENCY, PROJECT.resolve("testing/hosts/pom.xml")));
        shown.addAll(found(DEPENDENCY, PROJECT.resolve("examples/spring-boot/pom.xml")));
        shown.addAll(found("<ky.version>(.*?)<", PROJECT.resolve("testing/compatibility/pom.xml")));
        assertEquals(Set.of(System.getProperty("ky.version")), shown);
    }

    @Test
    void theTutorialsPomsHaveThePluginsOfTheConsumersThatAreBuilt() throws IOException {
        String build = "(?s)<build>(.*?)</build>";
        List<String> built = new ArrayList<>();
        for (String consumer : List.of("java", "kotlin")) {
            built.addAll(found(build, PROJECT.resolve(".ci/consumers/" + consumer + "/pom.xml")));
        }
        assertEquals(built, found(build, PROJECT.resolve("docs/getting-started.md")));
    }

    private static List<String> anchors(Path page) throws IOException {
        return found("(?m)^#+ (.*)", page).stream()
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static List<String> found(String regex, Path page) throws IOException {
        return Pattern.compile(regex)
                .matcher(Files.readString(page))
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
