package dev.kyjvm.interop;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.json.Validator;
import dev.kyjvm.json.Violation;
import dev.kyjvm.plugin.validation.JsonSchema;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchemaTextTest {
    private static final String REFERRING = "{\"$ref\":\"https://a.test/pair\"}";
    private static final String RULE_OF_2020 = "\"prefixItems\":[{},{\"type\":\"string\"}]";

    @Test
    void aSchemaAndThoseItRefersToMayHaveAByteOrderMark() {
        assertChecksTheSecondItem(
                JsonSchema.of("\uFEFF" + REFERRING, Map.of("https://a.test/pair", "\uFEFF{" + RULE_OF_2020 + "}")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "http://json-schema.org/schema#",
                "http://json-schema.org/schema",
                "https://json-schema.org/schema#",
                "https://www.json-schema.org/schema/",
                "http://json-schema.org/latest/schema#"
            })
    void anAddressWithoutAVersionMeansTheLatestDraft(String address) {
        String schema = "{\"$schema\":\"" + address + "\"," + RULE_OF_2020 + "}";
        assertChecksTheSecondItem(JsonSchema.of(schema));
        assertChecksTheSecondItem(JsonSchema.of(REFERRING, Map.of("https://a.test/pair", schema)));
    }

    @Test
    void theSyntaxOfAnOlderDraftNeedsItsVersion() {
        String schema = "{\"$schema\":\"http://json-schema.org/%sschema#\",\"items\":[{},{\"type\":\"string\"}]}";
        assertChecksTheSecondItem(JsonSchema.of(schema.replace("%s", "draft-07/")));
        assertRefused(schema.replace("%s", ""), "unless $schema names another version");
    }

    @Test
    void aFileReadInTheWrongCharsetIsNamedAsSuch() {
        assertRefused(new String("{}".getBytes(UTF_16), UTF_8), "read its file as UTF-16");
        assertRefused(new String("\uFEFF{}".getBytes(UTF_8), ISO_8859_1), "read its file as UTF-8");
        assertRefused(
                new String("{\"allOf\":[{\"properties\":{\"zoë\":{}}}]}".getBytes(ISO_8859_1), UTF_8),
                "has lost a letter");
    }

    private static void assertChecksTheSecondItem(Validator schema) {
        List<Violation> found =
                schema.validate(List.of(1, 2), JacksonCodec.create()).violations();
        assertEquals(List.of("$[1]"), found.stream().map(Violation::path).toList());
    }

    private static void assertRefused(String schema, String complaint) {
        String message = assertThrows(IllegalArgumentException.class, () -> JsonSchema.of(schema))
                .getMessage();
        assertTrue(message.contains(complaint), message);
    }
}
