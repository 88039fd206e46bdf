package dev.kyjvm.codings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Debian's brotli and zstd, which make and check bodies without the libraries under test. */
final class Programs {
    private Programs() {}

    /** Where services are required, a missing program fails its tests rather than skipping them. */
    static String require(String name) {
        Path program = Path.of("/usr/bin", name);
        assumeTrue(Boolean.getBoolean("services.required") || Files.exists(program), name + " is not installed");
        return program.toString();
    }

    static byte[] compress(String coding, byte[] plain, String... options) throws Exception {
        List<String> command = new ArrayList<>(List.of(programOf(coding), "-c"));
        command.addAll(coding.equals("br") ? List.of("-q", "5") : List.of("-q"));
        command.addAll(List.of(options));
        return pipe(command, plain);
    }

    static byte[] decompress(String coding, byte[] coded) throws Exception {
        return pipe(List.of(programOf(coding), "-d", "-c"), coded);
    }

    private static String programOf(String coding) {
        return require(coding.equals("br") ? "brotli" : coding);
    }

    private static byte[] pipe(List<String> command, byte[] input) throws IOException, InterruptedException {
        Path file = Files.write(Files.createTempFile("coding", null), input);
        try {
            Process process = new ProcessBuilder(command)
                    .redirectInput(file.toFile())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            byte[] output = process.getInputStream().readAllBytes();
            assertEquals(0, process.waitFor(), command.toString());
            return output;
        } finally {
            Files.delete(file);
        }
    }
}
