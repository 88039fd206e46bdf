package dev.kyjvm.codings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.engine.JdkEngine;
import dev.kyjvm.http.Body;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.testing.Reply;
import dev.kyjvm.testing.TestServer;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A coding whose library cannot work is not offered, and the other one is. Each case needs a JVM of its own. */
@Timeout(120)
class MissingLibrariesTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            (brotli4j|native|service)-.* ;                           ; br   ; zstd
            native-.*                    ;                           ; br   ; zstd
            zstd-jni-.*                  ;                           ; zstd ; br
            none                         ; -DZstdNativePath=/missing ; zstd ; br
            """)
    void onlyWhatWorksIsOffered(String jarsLeftOut, String property, String broken, String working) throws Exception {
        String classPath = System.getProperty("surefire.test.class.path", System.getProperty("java.class.path"));
        String kept = Stream.of(classPath.split(File.pathSeparator))
                .filter(entry -> !new File(entry).getName().matches(jarsLeftOut))
                .collect(Collectors.joining(File.pathSeparator));
        try (TestServer server = TestServer.start(Reply.ok(""))) {
            List<String> command = new ArrayList<>();
            command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
            command.addAll(Stream.ofNullable(property).toList());
            command.addAll(List.of("-XX:TieredStopAtLevel=1", "-cp", kept, Program.class.getName()));
            command.addAll(List.of(server.origin(), broken, working));
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertEquals(0, process.waitFor(), output);
            assertTrue(output.contains("can use gzip, " + working + ", but not \"" + broken + "\""), output);
            assertTrue(output.contains("look in the log"), output);
            assertEquals("gzip, deflate, " + working, server.received().get(0).header("Accept-Encoding"));
            assertEquals(working, server.received().get(0).header("Content-Encoding"));
        }
    }

    static final class Program {
        private Program() {}

        /** Takes a URL, a coding that cannot work, and one that can. */
        public static void main(String[] args) {
            Ky api = Ky.create(o -> o.engine(JdkEngine.create()).compressRequest(args[2]));
            api.post(args[0], o -> o.body(Body.of("text"))).blocking().send();
            try {
                var unused = api.extend(o -> o.compressRequest(args[1]));
            } catch (IllegalArgumentException refused) {
                System.out.println(refused.getMessage());
            }
        }
    }
}
