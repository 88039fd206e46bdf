package dev.kyjvm.internal.format.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebCharsetsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        macintosh|5a6f91|Zoë
        x-mac-ukrainian|a2b6ff|Ґґ€
        koi8-ru|aea4|ўє
        iso88592|b1|ą
        'ISO-8859-2'|b1|ą
        8859_9|80fd|€ı
        latin1, text/html|80|€
        iso-8859-8-i|e0|א
        latin6|a1bfff|Ąŋĸ
        iso-8859-14|a1d0fe|ḂŴŷ
        tis-620|80a1|€ก
        x-cp1255|e5ca|\u05D5\u05BA
        x-cp1250|a581a5|Ą\u0081Ą
        x-user-defined|4180ff|A\uF780\uF7FF
        big5|a3e1a145a3c1a440|€‧␁一
        cn-big5|87408e698862c6cf8745|䏰箸\u00CA\u0304廴𧉧
        gb2312|80d6d081308130|€中\u0080
        chinese|9439fc36a6d982359037|😀︐龴
        korean|b0a18141|가갂
        shift_jis|8740b1815f|①ｱ＼
        euc-jp|ada1a4a28eb18fb0a1f9a1|①あｱ丂纊
        csiso2022jp|1b24422d2124221b2842|①あ
        iso-2022-kr|1b2429430e30210f|가
        iso-2022-cn|1b2429410e56500f|中
        iso-2022-cn-ext|1b2429410e56500f|中
        hz-gb-2312|6162|ab
        ibm437|89|ë
        unknown|c3ab|ë
        """)
    void textJsonAndLinesAreReadAsBrowsersReadThem(String label, String hex, String text) throws IOException {
        String type = "text/plain; charset=" + label;
        assertEquals(text, TextDecoding.decode(bytes(hex), type));
        assertEquals('"' + text + '"', new String(TextDecoding.jsonAsUtf8(bytes("22" + hex + "22"), type), UTF_8));
        assertEquals(List.of(text, text), linesByteByByte(hex + "0d0a" + hex, type));
    }

    @ParameterizedTest
    @CsvSource({
        "ucs-2, 6100ac20",
        "unicodefffe, 006120ac",
        "iso-10646-ucs-2, 6100ac20",
        "iso-10646-ucs-2, 006120ac",
        "utf-32, fffe000061000000ac200000",
        "utf-32, 0000feff00000061000020ac"
    })
    void wideTextFindsItsByteOrder(String label, String hex) throws IOException {
        String type = "text/plain; charset=" + label;
        assertEquals("a€", TextDecoding.decode(bytes(hex), type));
        assertEquals(List.of("a€"), linesByteByByte(hex, type));
    }

    @Test
    void aChosenAlphabetLastsBeyondItsLine() throws IOException {
        assertEquals(List.of("¥", "¥"), linesByteByByte("1b284a5c0a5c", "text/plain; charset=iso-2022-jp"));
    }

    @ParameterizedTest
    @CsvSource({"big5, 8122", "gbk, 8122", "euc-kr, c922", "shift_jis, 8122", "euc-jp, 8fa122"})
    void aBrokenSequenceDoesNotSwallowTheQuoteBehindIt(String label, String hex) {
        assertEquals("\uFFFD\"", TextDecoding.decode(bytes(hex), "text/plain; charset=" + label));
    }

    @ParameterizedTest
    @CsvSource({"hz-gb-2312, 7e7b56507e7d", "iso-2022-cn-ext, 1b242b4a1b4f2121", "replacement, e9", "klingon, e961"})
    void textThatCannotBeDecodedIsRefusedByItsLabel(String label, String hex) {
        String type = "text/plain; charset=" + label;
        String message = assertThrows(UnreadableTextException.class, () -> TextDecoding.decode(bytes(hex), type))
                .getMessage();
        assertTrue(message.matches("(?i).*\"" + label + "\".*"), message);
        assertThrows(UnreadableTextException.class, () -> TextDecoding.jsonAsUtf8(bytes(hex), type));
        assertThrows(UnreadableTextException.class, () -> linesByteByByte(hex, type));
    }

    @Test
    void aRuntimeWithoutACharsetReadsAsciiAndRefusesTheRest() throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classPath = System.getProperty("java.class.path");
        Process program = new ProcessBuilder(
                        java, "--limit-modules", "java.base", "-cp", classPath, SmallRuntime.class.getName())
                .start();
        assertEquals(
                "Zo; the text is in macintosh, and this runtime lacks the charset x-MacRoman: read the body as bytes,"
                        + " or add the module jdk.charsets if it was left out",
                new String(program.getInputStream().readAllBytes(), UTF_8));
    }

    static final class SmallRuntime {
        private SmallRuntime() {}

        public static void main(String[] args) {
            try {
                for (String hex : List.of("5a6f", "5a6f91")) {
                    System.out.print(
                            TextDecoding.decode(HexFormat.of().parseHex(hex), "text/plain;charset=mac") + "; ");
                }
            } catch (UnreadableTextException refusal) {
                System.out.print(refusal.getMessage());
            }
        }
    }

    private static List<String> linesByteByByte(String hex, String type) throws IOException {
        TextLines splitter = TextLines.ofText(type);
        List<String> lines = new ArrayList<>();
        for (byte b : bytes(hex)) {
            splitter.feed(ByteBuffer.wrap(new byte[] {b}));
            drain(splitter, lines);
        }
        splitter.end();
        drain(splitter, lines);
        return lines;
    }

    private static void drain(TextLines splitter, List<String> lines) throws IOException {
        for (byte[] line = splitter.next(); line != null; line = splitter.next()) {
            lines.add(new String(line, UTF_8));
        }
    }

    private static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex);
    }
}
