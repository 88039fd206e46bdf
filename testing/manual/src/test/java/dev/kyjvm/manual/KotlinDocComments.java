package dev.kyjvm.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jetbrains.kotlin.cli.common.messages.MessageCollector;
import org.jetbrains.kotlin.cli.jvm.compiler.EnvironmentConfigFiles;
import org.jetbrains.kotlin.cli.jvm.compiler.KotlinCoreEnvironment;
import org.jetbrains.kotlin.com.intellij.openapi.Disposable;
import org.jetbrains.kotlin.com.intellij.openapi.util.Disposer;
import org.jetbrains.kotlin.config.CommonConfigurationKeys;
import org.jetbrains.kotlin.config.CompilerConfiguration;
import org.jetbrains.kotlin.kdoc.psi.api.KDoc;
import org.jetbrains.kotlin.lexer.KtTokens;
import org.jetbrains.kotlin.psi.KtAnonymousInitializer;
import org.jetbrains.kotlin.psi.KtClassOrObject;
import org.jetbrains.kotlin.psi.KtDeclaration;
import org.jetbrains.kotlin.psi.KtFile;
import org.jetbrains.kotlin.psi.KtParameter;
import org.jetbrains.kotlin.psi.KtPsiFactory;

/**
 * Finds the public and protected Kotlin declarations that lack a doc comment. An override needs none, and a class's
 * comment covers its primary constructor, though not the properties declared there.
 */
final class KotlinDocComments {
    private KotlinDocComments() {}

    /** Gives each as {@code file:line name}. The files are only parsed, so they need no class path. */
    static List<String> missingIn(List<Path> files) throws IOException {
        CompilerConfiguration configuration = new CompilerConfiguration();
        configuration.put(CommonConfigurationKeys.MESSAGE_COLLECTOR_KEY, MessageCollector.Companion.getNONE());
        Disposable lifetime = Disposer.newDisposable();
        try {
            KotlinCoreEnvironment environment = KotlinCoreEnvironment.createForProduction(
                    lifetime, configuration, EnvironmentConfigFiles.JVM_CONFIG_FILES);
            KtPsiFactory parser = new KtPsiFactory(environment.getProject(), false);
            List<String> missing = new ArrayList<>();
            for (Path file : files) {
                // The parser takes only line feeds, whatever a checkout has.
                String text = String.join("\n", Files.readAllLines(file));
                check(parser.createFile(file.getFileName().toString(), text).getDeclarations(), missing);
            }
            return missing;
        } finally {
            Disposer.dispose(lifetime);
        }
    }

    private static void check(List<? extends KtDeclaration> declarations, List<String> missing) {
        for (KtDeclaration declaration : declarations) {
            if (!needsComment(declaration)) {
                continue;
            }
            KDoc comment = declaration.getDocComment();
            if (comment == null || comment.getDefaultSection().getContent().isBlank()) {
                missing.add(place(declaration) + " " + declaration.getName());
            }
            if (declaration instanceof KtClassOrObject type) {
                List<KtParameter> properties = type.getPrimaryConstructorParameters().stream()
                        .filter(KtParameter::hasValOrVar)
                        .toList();
                check(properties, missing);
                check(type.getDeclarations(), missing);
            }
        }
    }

    private static boolean needsComment(KtDeclaration declaration) {
        return !(declaration instanceof KtAnonymousInitializer
                || declaration.hasModifier(KtTokens.PRIVATE_KEYWORD)
                || declaration.hasModifier(KtTokens.INTERNAL_KEYWORD)
                || declaration.hasModifier(KtTokens.OVERRIDE_KEYWORD));
    }

    private static String place(KtDeclaration declaration) {
        KtFile file = declaration.getContainingKtFile();
        String before = file.getText().substring(0, declaration.getTextOffset());
        return file.getName() + ":" + (before.chars().filter(c -> c == '\n').count() + 1);
    }
}
