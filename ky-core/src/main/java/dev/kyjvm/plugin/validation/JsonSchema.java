package dev.kyjvm.plugin.validation;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import dev.kyjvm.internal.json.JsonPaths;
import dev.kyjvm.internal.json.Subject;
import dev.kyjvm.internal.linkage.Linkage;
import dev.kyjvm.internal.linkage.OptionalClasses;
import dev.kyjvm.json.JsonDocument;
import dev.kyjvm.json.Validator;
import dev.kyjvm.json.Violation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Validators from a JSON Schema. They need {@code com.networknt:json-schema-validator} 2. */
public final class JsonSchema {
    private JsonSchema() {}

    /** Draft 2020-12 unless {@code $schema} names another. Formats are checked. No {@code $ref} is ever fetched. */
    public static Validator of(String schema) {
        return of(schema, Collections.emptyMap());
    }

    /** With the schemas that it refers to, by their URIs. */
    public static Validator of(String schema, Map<String, String> referenced) {
        OptionalClasses.require(
                "com.networknt.schema.SchemaRegistry", "JsonSchema", "com.networknt:json-schema-validator");
        return Linkage.explaining(() -> new Compiled(schema, new HashMap<>(referenced)));
    }

    /** A class of its own, so that the library loads only once it is known to be there. */
    private static final class Compiled implements Validator {
        private static final int LONGEST_RULE = 200;

        private final Schema schema;

        Compiled(String text, Map<String, String> referenced) {
            SchemaRegistry registry = SchemaRegistry.withDefaultDialect(
                    SpecificationVersion.DRAFT_2020_12,
                    builder -> builder.schemaLoader(loader -> loader.fetchRemoteResources(false)
                                    .resourceLoaders(loaders -> loaders.resources(referenced)))
                            .nodeReader(reader -> reader.jsonMapper(
                                    new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)))
                            .schemaRegistryConfig(SchemaRegistryConfig.builder()
                                    .formatAssertionsEnabled(true)
                                    .build()));
            try {
                if (!(JsonDocument.of(text).value() instanceof Map)) {
                    throw new IllegalArgumentException("it is no JSON object");
                }
                schema = registry.getSchema(text);
                schema.initializeValidators();
            } catch (RuntimeException unusable) {
                throw new IllegalArgumentException(
                        "The schema cannot be used (no $ref is fetched): " + unusable.getMessage(), unusable);
            }
        }

        @Override
        public List<Violation> check(Input input) throws IOException {
            JsonDocument json = input.json();
            byte[] bytes = json.bytes();
            List<com.networknt.schema.Error> errors = schema.validate(json.text(), InputFormat.JSON);
            List<Violation> found = new ArrayList<>();
            for (com.networknt.schema.Error error :
                    errors.subList(0, Math.min(errors.size(), Subject.MOST_VIOLATIONS))) {
                List<Object> steps = new ArrayList<>();
                for (int i = 0; i < error.getInstanceLocation().getNameCount(); i++) {
                    steps.add(error.getInstanceLocation().getElement(i));
                }
                if (error.getProperty() != null) {
                    steps.add(error.getProperty());
                }
                // The library's own message may quote the value.
                String rule = error.getKeyword() + ": " + error.getSchemaNode();
                found.add(JsonPaths.violation(bytes, steps, rule.substring(0, Math.min(rule.length(), LONGEST_RULE))));
            }
            return found;
        }
    }
}
