package dev.kyjvm.interop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.DecodeException;
import dev.kyjvm.engine.MockEngine;
import dev.kyjvm.engine.MockReply;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.FormData;
import dev.kyjvm.testing.Reply;
import dev.kyjvm.testing.TestServer;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormsTest {
    private static final String[] WORDS = {"a", "é", "\"", "\r", "\n", "\r\n", "--", "; ", "=", "\\x", "😀"};
    private static final String PART = "--b\r\nContent-Disposition: form-data; name=a\r\n\r\n";

    private final Random random = new Random(7);

    @Test
    void aFormIsReadBackHoweverItsBytesAreSplit() throws IOException {
        AtomicReference<Body> sent = new AtomicReference<>();
        try (TestServer server = TestServer.start(request ->
                        Reply.chunked("Content-Type: " + sent.get().contentType() + "\r\n", out -> {
                            byte[] bytes = sent.get().bytes();
                            for (int from = 0, size; from < bytes.length; from += size) {
                                size = Math.min(1 + random.nextInt(20), bytes.length - from);
                                out.write(bytes, from, size);
                            }
                        }));
                Ky api = Ky.create()) {
            for (int round = 0; round < 100; round++) {
                FormData form = FormData.empty();
                for (int i = random.nextInt(4); i > 0; i--) {
                    form = random.nextBoolean()
                            ? form.withField(words(), words())
                            : form.withFile(words(), words(), Body.of(words()));
                }
                sent.set(Body.multipart(form));
                assertEquals(
                        described(form),
                        described(api.get(server.url("/")).formData().join()));
            }
        }
    }

    @Test
    void readsWhatOtherWritersSend() {
        FormData form =
                read("preamble\r\n--b \r\ncontent-disposition: form-data; name=\"q\\\"x\"; filename=\"C:\\\"\r\n\r\n"
                        + "one\r\n--bb\r\n--b--x\r\n--b\r\nContent-Disposition: form-data; name=n; filename=x; filename*=UTF-8''%C3%A9\r\n"
                        + "Content-Transfer-Encoding: base64\r\nContent-Type: text/plain; charset=latin1\r\n\r\n6Q==\r\n"
                        + PART + "--b--\r\nepilogue");
        assertEquals(List.of("q\"x|C:\\|one\r\n--bb\r\n--b--x", "n|é|é", "a|null|"), described(form));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                PART + "cut",
                PART + "x\r\n--b",
                PART + "x\r\n--b\r\n",
                "--b\r\n\r\nnameless\r\n--b--",
                "--b\r\nbad\r\n\r\n\r\n--b--"
            })
    void refusesAFormThatIsCutOrMalformed(String body) {
        assertThrows(DecodeException.class, () -> read(body));
    }

    @Test
    void refusesAHeaderLineOverTheLimit() {
        String body = "--b\r\nX: " + "x".repeat(16 << 20) + "\r\n\r\n\r\n--b--";
        assertTrue(assertThrows(DecodeException.class, () -> read(body))
                .getMessage()
                .contains("16777216"));
    }

    private static FormData read(String body) {
        MockReply reply = MockReply.status(200)
                .withHeader("Content-Type", "multipart/form-data; boundary=b")
                .withBody(body.getBytes(UTF_8));
        return Ky.create(o -> o.engine(MockEngine.of(reply)))
                .get("http://a/")
                .blocking()
                .formData();
    }

    private static List<String> described(FormData form) {
        return form.parts().stream()
                .map(part -> part.name() + "|" + part.fileName() + "|" + part.text())
                .toList();
    }

    private String words() {
        return String.join(
                "",
                random.ints(random.nextInt(5), 0, WORDS.length)
                        .mapToObj(i -> WORDS[i])
                        .toList());
    }
}
