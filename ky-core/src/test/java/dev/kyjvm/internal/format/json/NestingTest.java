package dev.kyjvm.internal.format.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NestingTest {
    private static final List<String> LEVEL_TEXT =
            List.of("", "", "1,", " ", "\"[{\"", "\"]]]]}}}}]]]]\"", "\"\\\"]\"", "\"\\\\\"", "\"ÛûÝý¢\"", "\\");

    private final Random random = new Random(16);

    @Test
    void theLimitHoldsWhereverStringsAndEscapesFall() {
        for (int round = 0; round < 500; round++) {
            int kinds = 1 + round % LEVEL_TEXT.size();
            byte[] deepest = nested(500, kinds);
            byte[] tooDeep = nested(501, kinds);
            assertDoesNotThrow(() -> Nesting.check(deepest));
            assertThrows(JsonScanner.Malformed.class, () -> Nesting.check(tooDeep));
        }
    }

    /** Brackets that go up and down until they reach this depth, with text between them that does not count. */
    private byte[] nested(int deepest, int kindsOfText) {
        StringBuilder json = new StringBuilder();
        boolean alsoCloses = random.nextBoolean();
        for (int depth = 0; depth < deepest; ) {
            boolean closes = alsoCloses && depth > 0 && random.nextInt(4) == 0;
            json.append(LEVEL_TEXT.get(random.nextInt(kindsOfText)));
            json.append((closes ? "]}" : "[{").charAt(random.nextInt(2)));
            depth += closes ? -1 : 1;
        }
        return json.append("]".repeat(random.nextInt(10))).toString().getBytes(UTF_8);
    }
}
