package dev.kyjvm.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.KyClient;
import dev.kyjvm.interop.Ky;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Compiles the program and the providers in resources/spi as modules of their own, and runs them in another JVM. */
final class OutsideProgram {
    private static final Path SOURCES = Path.of("src/test/resources/spi");
    private static final String NEEDED_JARS = "(ktor-|kotlin-stdlib-\\d|kotlinx-io-|kotlinx-coroutines-(core-jvm|slf4j)"
            + "|kotlinx-serialization-core-jvm|slf4j-(api|jdk14)|jspecify|jackson-(annotations|core|databind|datatype-\\w+)-2).*";

    private final Path folder;
    private final List<String> path = new ArrayList<>();

    OutsideProgram(Path folder) throws Exception {
        this.folder = folder;
        String classPath = System.getProperty("surefire.test.class.path", System.getProperty("java.class.path"));
        Stream.of(classPath.split(File.pathSeparator))
                .filter(entry -> new File(entry).getName().matches(NEEDED_JARS))
                .forEach(path::add);
        addLibraryModule("ky-core", KyClient.class);
        addLibraryModule("ky-java-interop", Ky.class);
        compile(SOURCES.resolve("providers"), folder.resolve("providers"));
        compile(SOURCES.resolve("program"), folder.resolve("program"));
    }

    /** Registers these classes, which are nested in Extensions, in this order. Returns what the program printed. */
    String onClassPath(String service, List<String> providers, List<String> arguments) throws Exception {
        Path registry = Files.createTempDirectory(folder, "registry");
        Files.write(
                Files.createDirectories(registry.resolve("META-INF/services")).resolve("dev.kyjvm.spi." + service),
                providers.stream()
                        .map(name -> "acme.providers.Extensions$" + name)
                        .toList());
        return run(List.of("-cp", joinedPath() + File.pathSeparator + registry, "acme.program.Main"), arguments);
    }

    /** The providers are those in the providers' module-info.java. */
    String onModulePath(List<String> arguments) throws Exception {
        return run(List.of("-p", joinedPath(), "-m", "acme.program/acme.program.Main"), arguments);
    }

    private String run(List<String> launch, List<String> arguments) throws Exception {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("-XX:TieredStopAtLevel=1");
        command.addAll(launch);
        command.addAll(arguments);
        Path output = Files.createTempFile(folder, "output", ".txt");
        Process program = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertTrue(program.waitFor(5, TimeUnit.MINUTES), "the program ends");
            assertEquals(0, program.exitValue(), Files.readString(output));
            return Files.readString(output);
        } finally {
            program.destroyForcibly();
        }
    }

    /** Before it is packaged, a module is a folder without a descriptor, so a copy gets one from the real source. */
    private void addLibraryModule(String name, Class<?> member) throws Exception {
        Path built = Path.of(
                member.getProtectionDomain().getCodeSource().getLocation().toURI());
        if (!Files.isDirectory(built)) {
            path.add(built.toString());
            return;
        }
        Path copy = folder.resolve(name);
        try (Stream<Path> files = Files.walk(built)) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(built.relativize(file).toString()));
            }
        }
        String descriptor = Files.readString(Path.of("../..", name, "src/main/module/module-info.java"));
        Path source = Files.createDirectory(folder.resolve(name + "-source"));
        Files.writeString(source.resolve("module-info.java"), descriptor.replaceAll("requires static .*;", ""));
        compile(source, copy);
    }

    private void compile(Path sources, Path target) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-p", joinedPath(), "-d", target.toString()));
        try (Stream<Path> files = Files.walk(sources)) {
            files.map(Path::toString).filter(file -> file.endsWith(".java")).forEach(arguments::add);
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments.toArray(String[]::new));
        assertEquals(0, status, errors.toString(UTF_8));
        path.add(target.toString());
    }

    private String joinedPath() {
        return String.join(File.pathSeparator, path);
    }
}
