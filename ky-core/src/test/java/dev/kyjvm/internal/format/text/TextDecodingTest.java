package dev.kyjvm.internal.format.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextDecodingTest {
    @ParameterizedTest
    @CsvSource({
        "efbbbfc3a9, latin1, é",
        "feff00e9, utf-8, é",
        "fffee900, utf-8, é",
        "e900, utf-16, é",
        "80e9, ISO-8859-1, €é",
        "80, us-ascii, €",
        "c3a9, no such thing, é",
        "61ff, utf-8, a�",
    })
    void textFollowsTheMarkThenTheLabelThenUtf8(String hex, String label, String expected) {
        assertEquals(expected, TextDecoding.decode(HexFormat.of().parseHex(hex), "text/plain; charset=" + label));
    }

    @Test
    void everyLatin1ByteHasACharacter() {
        assertEquals(
                0x81,
                TextDecoding.decode(new byte[] {(byte) 0x81}, "text/plain;charset=latin1")
                        .charAt(0));
    }

    @Test
    void jsonInUtf8IsNotCopiedWhateverItsLabel() throws CharacterCodingException {
        byte[] json = ('"' + "é💩".repeat(2000) + '"').getBytes(UTF_8);
        assertSame(json, TextDecoding.jsonAsUtf8(json, null));
        assertSame(json, TextDecoding.jsonAsUtf8(json, "application/json; charset=iso-8859-1"));
    }

    @ParameterizedTest
    @CsvSource({
        "efbbbf22c3a922, utf-8, \"é\"",
        "22e922, latin1, \"é\"",
        "fffe3100, utf-8, 1",
        "2200e9002200, none, \"é\"",
        "002200e90022, utf-16, \"é\"",
        "221b244224221b284222, iso-2022-jp, \"あ\"",
    })
    void otherJsonIsTranscoded(String hex, String label, String expected) throws CharacterCodingException {
        byte[] json = TextDecoding.jsonAsUtf8(HexFormat.of().parseHex(hex), "application/json; charset=" + label);
        assertArrayEquals(expected.getBytes(UTF_8), json);
    }

    @ParameterizedTest
    @ValueSource(strings = {"22e922", "22c3", "efbbbfff", "fffe310032", "22eda08022"})
    void malformedJsonBytesAreRefused(String hex) {
        assertThrows(
                CharacterCodingException.class,
                () -> TextDecoding.jsonAsUtf8(HexFormat.of().parseHex(hex), null));
    }
}
