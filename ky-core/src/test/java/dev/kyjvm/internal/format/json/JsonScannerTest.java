package dev.kyjvm.internal.format.json;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class JsonScannerTest {
    @Test
    void plainTextEndsAtAQuoteABackslashOrAControlCharacterInAnyPlace() {
        for (int b = 0; b < 256; b++) {
            boolean ends = b == '"' || b == '\\' || b < ' ';
            for (int at = 0; at < 20; at++) {
                byte[] text = new byte[20];
                Arrays.fill(text, (byte) ' ');
                text[at] = (byte) b;
                assertEquals(ends ? at : text.length, new JsonScanner(text).endOfPlainText(0), b + " at " + at);
            }
        }
    }
}
