package dev.kyjvm.manual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class SnippetsTest {
    @Test
    void aWholeJavaFileLosesOnlyItsPackageAndThePublicOfItsClass() {
        String block = "\npackage com.example;\npublic class Main {\n    public int size;\n}\n";
        String expected = "package dev.kyjvm.manual.of_page;\nclass Main {\n    public int size;\n}\n";
        assertEquals(expected, Snippets.source("page", block, true));
    }

    @Test
    void aWholeKotlinFileGetsNoImportsAndNoContext() {
        String block = "\npackage example\nfun main() {}\n";
        assertEquals("package dev.kyjvm.manual.of_page\nfun main() {}\n", Snippets.source("page", block, false));
    }

    @Test
    void aBlockThatOnlyMentionsAPackageIsTheBodyOfAFunction() {
        String source = Snippets.source("page", "\n// package example\napi.get(url);\n", true);
        assertTrue(source.contains("class page extends JavaContext"), source);
    }
}
