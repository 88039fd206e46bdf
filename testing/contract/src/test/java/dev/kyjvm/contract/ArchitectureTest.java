package dev.kyjvm.contract;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.conditions.ArchConditions;
import java.util.List;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final String[] CORE_API = {
        "dev.kyjvm",
        "dev.kyjvm.api",
        "dev.kyjvm.http",
        "dev.kyjvm.json",
        "dev.kyjvm.engine",
        "dev.kyjvm.spi",
        "dev.kyjvm.plugin.."
    };
    private static final String INTEROP = "dev.kyjvm.interop..";
    private static final String JACKSON = "dev.kyjvm.internal.jackson..";
    private static final String DSL = "dev.kyjvm.dsl..";
    private static final JavaClasses LIBRARY = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("/kyjvm/testing/"))
            .importPackages("dev.kyjvm");

    @Test
    void eachOuterModuleAndItsJsonLibraryIsUsedByNoOther() {
        keepInside(INTEROP, INTEROP);
        // The schema library is built on Jackson.
        noClasses()
                .that()
                .resideOutsideOfPackages(INTEROP, JACKSON, "..plugin.validation")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("com.fasterxml..", "tools.jackson..")
                .check(LIBRARY);
        keepInside(DSL, DSL, "kotlinx.serialization..");
    }

    @Test
    void whatBothJacksonsShareNeedsNeither() {
        noClasses()
                .that()
                .resideInAPackage("dev.kyjvm.internal.jackson")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("com.fasterxml.jackson.databind..", "tools.jackson..")
                .check(LIBRARY);
    }

    @Test
    void ktorStaysInItsAdapter() {
        keepInside("dev.kyjvm.internal.engine.cio..", "io.ktor..");
    }

    @Test
    void theNettyEngineIsBuiltOnThePublicApiAlone() {
        noClasses()
                .that()
                .resideInAPackage("dev.kyjvm.netty..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.kyjvm.internal..", "kotlin..", "kotlinx..")
                .check(LIBRARY);
        slices().matching("dev.kyjvm.netty.internal.(*)")
                .should()
                .beFreeOfCycles()
                .check(LIBRARY);
    }

    @Test
    void outerModulesReachThePipelineThroughTheBridgeAlone() {
        noClasses()
                .that()
                .resideInAnyPackage(INTEROP, JACKSON, DSL)
                .should()
                .dependOnClassesThat(describe(
                        "are internal, bridge apart",
                        type -> type.getPackageName().matches("dev\\.kyjvm\\.internal\\.(?!bridge|android|jackson).*")))
                .check(LIBRARY);
    }

    @Test
    void internalPackagesFormNoCycle() {
        slices().matching("dev.kyjvm.internal.(**)").should().beFreeOfCycles().check(LIBRARY);
    }

    @Test
    void callOptionsAndTransportKnowNoFeature() {
        noClasses()
                .that()
                .resideInAnyPackage("..internal.call", "..internal.options", "..internal.transport")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..internal.feature..", "..internal.read..", "dev.kyjvm.plugin..")
                .check(LIBRARY);
    }

    @Test
    void thePipelineKnowsNoPlugin() {
        noClasses()
                .that()
                .resideInAPackage("..internal.pipeline")
                .should()
                .dependOnClassesThat(describe(
                        "belong to a plugin",
                        type -> type.getPackageName()
                                .matches(".*\\.(plugin\\..*|feature\\.(auth|cache|dedupe|breaker|ratelimit|hedge))")))
                .check(LIBRARY);
    }

    /** A plugin's public class may share the checks of its arguments, which give it no power. */
    @ParameterizedTest
    @CsvSource({"CircuitBreaker, breaker", "Hedge, hedge"})
    void aPluginIsBuiltOnThePublicApiAlone(String plugin, String feature) {
        String home = "dev.kyjvm.internal.feature." + feature;
        DescribedPredicate<JavaClass> isPublicClass =
                describe("are " + plugin, type -> type.getName().startsWith("dev.kyjvm.plugin.resilience." + plugin));
        DescribedPredicate<JavaClass> isOthersInternal = describe(
                "are internal to another part",
                type -> type.getPackageName().startsWith("dev.kyjvm.internal")
                        && !type.getPackageName().equals(home));
        noClasses()
                .that()
                .resideInAPackage(home)
                .should()
                .dependOnClassesThat(isOthersInternal)
                .check(LIBRARY);
        noClasses()
                .that(isPublicClass)
                .should()
                .dependOnClassesThat(isOthersInternal.and(not(JavaClass.Predicates.simpleName("Checks"))))
                .check(LIBRARY);
    }

    @Test
    void everyJavaPackageIsNullMarked() {
        classes()
                .that()
                .areNotAnnotatedWith("kotlin.Metadata")
                .and()
                .resideOutsideOfPackage("..contract..")
                .should(ArchConditions.be(describe(
                        "in a @NullMarked package",
                        (JavaClass type) -> type.getPackage().isAnnotatedWith(NullMarked.class))))
                .check(LIBRARY);
    }

    @Test
    void theCoreApiAndTheDecisionsAreJava() {
        classes()
                .that()
                .resideInAnyPackage(CORE_API)
                .or()
                .resideInAnyPackage(
                        INTEROP, "..internal.format..", "..internal.request", "..internal.options", "..internal.tls")
                .should()
                .notBeAnnotatedWith("kotlin.Metadata")
                .check(LIBRARY);
    }

    @Test
    void javaSignaturesShowNoKotlinKtorOrInternalType() {
        List<String> leaks = LIBRARY
                .that(JavaClass.Predicates.resideInAnyPackage(CORE_API)
                        .or(JavaClass.Predicates.resideInAPackage(INTEROP)))
                .stream()
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC)
                        || member.getModifiers().contains(JavaModifier.PROTECTED))
                .filter(member -> member.getAllInvolvedRawTypes().stream()
                        .anyMatch(type -> type.getName().matches("(kotlinx?|io\\.ktor|dev\\.kyjvm\\.internal)\\..*")))
                .map(member -> member.getFullName())
                .toList();
        assertEquals(List.of(), leaks);
    }

    private static void keepInside(String home, String... used) {
        noClasses()
                .that()
                .resideOutsideOfPackage(home)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(used)
                .check(LIBRARY);
    }
}
