package dev.kyjvm.internal.linkage;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A dependency whose version the user's build picks, with a version that works beside all the others. The first prefix
 * that matches counts.
 */
enum Library {
    KOTLIN("kotlin.", "Unit", "org.jetbrains.kotlin:kotlin-stdlib:2.2.21", null),
    COROUTINES("kotlinx.coroutines.", "Job", "org.jetbrains.kotlinx:kotlinx-coroutines-core-jvm:1.11.0", null),
    SERIALIZATION_JSON(
            "kotlinx.serialization.json.",
            "Json",
            "org.jetbrains.kotlinx:kotlinx-serialization-json-jvm:1.9.0",
            "org.jetbrains.kotlinx:kotlinx-serialization-bom:1.9.0"),
    SERIALIZATION(
            "kotlinx.serialization.",
            "KSerializer",
            "org.jetbrains.kotlinx:kotlinx-serialization-core-jvm:1.9.0",
            "org.jetbrains.kotlinx:kotlinx-serialization-bom:1.9.0"),
    KOTLINX_IO("kotlinx.io.", "Buffer", "org.jetbrains.kotlinx:kotlinx-io-core-jvm:0.9.1", null),
    KTOR_CIO("io.ktor.client.engine.cio.", "CIO", "io.ktor:ktor-client-cio-jvm:3.6.1", "io.ktor:ktor-bom:3.6.1"),
    KTOR("io.ktor.", "client.HttpClient", "io.ktor:ktor-client-core-jvm:3.6.1", "io.ktor:ktor-bom:3.6.1"),
    JACKSON_ANNOTATIONS(
            "com.fasterxml.jackson.annotation.",
            "JsonProperty",
            "com.fasterxml.jackson.core:jackson-annotations:2.23",
            null),
    JACKSON_CORE(
            "com.fasterxml.jackson.core.",
            "JsonParser",
            "com.fasterxml.jackson.core:jackson-core:2.23.0",
            "com.fasterxml.jackson:jackson-bom:2.23.0"),
    JACKSON_JDK8(
            "com.fasterxml.jackson.datatype.jdk8.",
            "Jdk8Module",
            "com.fasterxml.jackson.datatype:jackson-datatype-jdk8:2.23.0",
            "com.fasterxml.jackson:jackson-bom:2.23.0"),
    JACKSON_TIME(
            "com.fasterxml.jackson.datatype.jsr310.",
            "JavaTimeModule",
            "com.fasterxml.jackson.datatype:jackson-datatype-jsr310:2.23.0",
            "com.fasterxml.jackson:jackson-bom:2.23.0"),
    JACKSON_DATABIND(
            "com.fasterxml.jackson.databind.",
            "ObjectMapper",
            "com.fasterxml.jackson.core:jackson-databind:2.23.0",
            "com.fasterxml.jackson:jackson-bom:2.23.0"),
    JACKSON_3_CORE(
            "tools.jackson.core.",
            "JsonParser",
            "tools.jackson.core:jackson-core:3.3.0",
            "tools.jackson:jackson-bom:3.3.0"),
    JACKSON_3_DATABIND(
            "tools.jackson.databind.",
            "ObjectMapper",
            "tools.jackson.core:jackson-databind:3.3.0",
            "tools.jackson:jackson-bom:3.3.0"),
    OKHTTP("okhttp3.", "OkHttpClient", "com.squareup.okhttp3:okhttp:4.12.0", null),
    OKIO("okio.", "Buffer", "com.squareup.okio:okio:3.6.0", null),
    OPENTELEMETRY(
            "io.opentelemetry.",
            "api.OpenTelemetry",
            "io.opentelemetry:opentelemetry-api:1.49.0",
            "io.opentelemetry:opentelemetry-bom:1.49.0"),
    CONTEXT_PROPAGATION("io.micrometer.context.", "ContextRegistry", "io.micrometer:context-propagation:1.1.3", null),
    MICROMETER(
            "io.micrometer.",
            "core.instrument.Meter",
            "io.micrometer:micrometer-core:1.15.12",
            "io.micrometer:micrometer-bom:1.15.12"),
    LETTUCE("io.lettuce.", "core.RedisClient", "io.lettuce:lettuce-core:6.6.0.RELEASE", null),
    JSON_SCHEMA("com.networknt.schema.", "SchemaLocation", "com.networknt:json-schema-validator:2.0.8", null),
    SLF4J("org.slf4j.", "Logger", "org.slf4j:slf4j-api:2.0.20", null);

    private static final Pattern VERSION_IN_JAR_NAME = Pattern.compile("-(\\d+\\.\\d[^/!]*)\\.jar!/[^!]*$");

    private final String packagePrefix;
    private final String landmarkClass;
    private final String coordinates;
    private final @Nullable String bom;

    /** The landmark is a class under the prefix that every version has. The BOM is for a library of several jars. */
    Library(String packagePrefix, String landmark, String coordinates, @Nullable String bom) {
        this.packagePrefix = packagePrefix;
        this.landmarkClass = packagePrefix + landmark;
        this.coordinates = coordinates;
        this.bom = bom;
    }

    static @Nullable Library of(String className) {
        for (Library library : values()) {
            if (className.startsWith(library.packagePrefix)) {
                return library;
            }
        }
        return null;
    }

    String remedy() {
        return "add " + coordinates + " to your build, in place of any older version"
                + (bom == null ? "" : ", and import " + bom + " ahead of other BOMs, so that its other jars match");
    }

    /** The artifact, with its version where the name of its jar shows one. */
    String asFound() {
        String version = version();
        return version == null ? artifact() : artifact() + " " + version;
    }

    /** Null where the library is absent, or is merged into another jar. */
    @Nullable
    String version() {
        ClassLoader loader = Library.class.getClassLoader();
        String place =
                String.valueOf(loader == null ? null : loader.getResource(landmarkClass.replace('.', '/') + ".class"));
        Matcher name = VERSION_IN_JAR_NAME.matcher(place);
        return name.find() && place.contains(artifact() + "-") ? name.group(1) : null;
    }

    private String artifact() {
        return coordinates.split(":", -1)[1];
    }
}
