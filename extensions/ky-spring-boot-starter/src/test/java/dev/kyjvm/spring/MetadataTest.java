package dev.kyjvm.spring;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kyjvm.spring.internal.properties.ClientProperties;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MetadataTest {
    private static final String CLIENT = "ky.clients.*";

    @Test
    void theMetadataHasEachKeyWithItsType() throws IOException {
        Map<String, String> expected = new TreeMap<>();
        expected.put("ky.clients", "java.util.Map<java.lang.String," + ClientProperties.class.getName() + ">");
        addKeys(CLIENT, ClientProperties.class, expected);

        Map<String, String> described = new TreeMap<>();
        Path file = Path.of("src/main/resources/META-INF/spring-configuration-metadata.json");
        for (JsonNode property : new ObjectMapper().readTree(file.toFile()).get("properties")) {
            described.put(property.get("name").asText(), property.get("type").asText());
        }
        assertEquals(expected, described);
    }

    @Test
    void theManualNamesEachKey() throws IOException {
        String manual = Files.readString(Path.of("../../docs/spring.md"));
        Map<String, String> keys = new TreeMap<>();
        addKeys(CLIENT, ClientProperties.class, keys);
        assertEquals(
                List.of(),
                keys.keySet().stream()
                        .flatMap(key ->
                                Stream.of(key.substring(CLIENT.length() + 1).split("\\.")))
                        .filter(word -> !manual.matches("(?s).*[`.]" + word + "[`.].*"))
                        .toList());
    }

    private static void addKeys(String prefix, Class<?> group, Map<String, String> keys) {
        for (RecordComponent component : group.getRecordComponents()) {
            String key = prefix + "."
                    + component.getName().replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
            if (component.getType().isRecord()) {
                addKeys(key, component.getType(), keys);
            } else {
                keys.put(key, component.getGenericType().getTypeName().replace(" ", ""));
            }
        }
    }
}
