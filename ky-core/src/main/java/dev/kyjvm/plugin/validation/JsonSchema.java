package dev.kyjvm.plugin.validation;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import com.networknt.schema.dialect.DefaultDialectRegistry;
import com.networknt.schema.dialect.Dialect;
import com.networknt.schema.dialect.Dialects;
import dev.kyjvm.internal.format.json.JsonPaths;
import dev.kyjvm.internal.format.json.ValidatorInput;
import dev.kyjvm.internal.linkage.Linkage;
import dev.kyjvm.internal.linkage.OptionalClasses;
import dev.kyjvm.json.JsonDocument;
import dev.kyjvm.json.Validator;
import dev.kyjvm.json.Violation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Makes validators from a JSON Schema. They need version 2 of {@code com.networknt:json-schema-validator}. Making a
 * validator compiles its schema, so keep it for many calls.
 *
 * <pre>{@code
 * Validator hasId = JsonSchema.of("{\"type\": \"object\", \"required\": [\"id\"]}");
 * api.get("me", o -> o.responseValidator(hasId)).json(User.class);
 * }</pre>
 */
public final class JsonSchema {
    private JsonSchema() {}

    /**
     * Compiles the schema's text, which may start with a byte order mark. It is read as draft 2020-12 unless
     * {@code $schema} names another version. Formats are checked. No {@code $ref} is ever fetched.
     *
     * @throws IllegalArgumentException if the schema is malformed, or refers to a schema that is not available
     */
    public static Validator of(String schema) {
        return of(schema, Collections.emptyMap());
    }

    /** Like {@link #of(String)}, for a schema that refers to others. The map has the text of each under its URI. */
    public static Validator of(String schema, Map<String, String> referenced) {
        OptionalClasses.require(
                "com.networknt.schema.SchemaRegistry", "JsonSchema", "com.networknt:json-schema-validator");
        Map<String, String> unmarked = new HashMap<>(referenced);
        unmarked.replaceAll((uri, text) -> withoutByteOrderMark(text));
        String text = withoutByteOrderMark(schema);
        checkIsReadable(text);
        return Linkage.explaining(() -> new Compiled(text, unmarked));
    }

    /** The JDK's ways of reading a file or a stream as UTF-8 all keep the mark. */
    private static String withoutByteOrderMark(String text) {
        return text.replaceFirst("^\uFEFF+", "");
    }

    private static void checkIsReadable(String text) {
        // JSON holds no NUL, and the other start is the mark of UTF-8 as Latin-1 shows it.
        if (text.indexOf(0) >= 0 || text.startsWith("ï»¿")) {
            throw new IllegalArgumentException("The schema was read in the wrong charset: read its file as "
                    + (text.indexOf(0) >= 0 ? "UTF-16" : "UTF-8"));
        }
        try {
            Object schema = JsonDocument.of(text).value();
            if (!(schema instanceof Map)) {
                throw new IllegalArgumentException("The schema cannot be used: it is no JSON object");
            }
            checkPropertyNames(schema);
        } catch (UncheckedIOException malformed) {
            throw new IllegalArgumentException(
                    "The schema cannot be used: "
                            + Objects.requireNonNull(malformed.getCause()).getMessage(),
                    malformed);
        }
    }

    /** A name that lost a letter in decoding matches nothing, so its rules would be skipped in silence. */
    private static void checkPropertyNames(@Nullable Object part) {
        if (part instanceof List<?> items) {
            items.forEach(JsonSchema::checkPropertyNames);
        } else if (part instanceof Map<?, ?> members) {
            if (members.get("properties") instanceof Map<?, ?> properties) {
                for (Object name : properties.keySet()) {
                    if (String.valueOf(name).indexOf(0xFFFD) >= 0) {
                        throw new IllegalArgumentException("The schema was read in the wrong charset: the property "
                                + name + " has lost a letter");
                    }
                }
            }
            members.values().forEach(JsonSchema::checkPropertyNames);
        }
    }

    /** A class of its own, so that the library loads only once it is known to be there. */
    private static final class Compiled implements Validator {
        private static final int LONGEST_RULE = 200;
        private static final Pattern UNVERSIONED = Pattern.compile(
                "(?i)(https?://)?(www\\.)?json-schema\\.org(/(draft/)?latest)?(/schema(\\.json)?)?/?#?/?");

        private final Schema schema;

        Compiled(String text, Map<String, String> referenced) {
            SchemaRegistry registry = SchemaRegistry.withDefaultDialect(
                    SpecificationVersion.DRAFT_2020_12,
                    builder -> builder.schemaLoader(loader -> loader.fetchRemoteResources(false)
                                    .resourceLoaders(loaders -> loaders.resources(referenced)))
                            .dialectRegistry(Compiled::dialect)
                            .nodeReader(reader -> reader.jsonMapper(
                                    new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)))
                            .schemaRegistryConfig(SchemaRegistryConfig.builder()
                                    .formatAssertionsEnabled(true)
                                    .build()));
            try {
                schema = registry.getSchema(text);
                schema.initializeValidators();
            } catch (RuntimeException unusable) {
                throw new IllegalArgumentException(
                        "The schema cannot be used (no $ref is fetched, and it is read as draft 2020-12 unless $schema"
                                + " names another version): " + unusable.getMessage(),
                        unusable);
            }
        }

        /** An address without a version stands for the latest draft. */
        private static Dialect dialect(String id, SchemaRegistry registry) {
            return UNVERSIONED.matcher(id.trim()).matches()
                    ? Dialects.getDraft202012()
                    : new DefaultDialectRegistry().getDialect(id, registry);
        }

        @Override
        public List<Violation> check(Input input) throws IOException {
            JsonDocument json = input.json();
            byte[] bytes = json.bytes();
            List<com.networknt.schema.Error> errors = schema.validate(json.text(), InputFormat.JSON);
            List<Violation> found = new ArrayList<>();
            for (com.networknt.schema.Error error :
                    errors.subList(0, Math.min(errors.size(), ValidatorInput.MOST_VIOLATIONS))) {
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
