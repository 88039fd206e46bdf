package dev.kyjvm.internal.linkage;

import java.net.URL;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A dependency whose version the user's build picks, with a version that works beside all the others. */
enum Library {
    KOTLIN("kotlin.", "kotlin/Unit", "kotlin-stdlib", "add org.jetbrains.kotlin:kotlin-stdlib:2.2.21"),
    COROUTINES(
            "kotlinx.coroutines.",
            "kotlinx/coroutines/Job",
            "kotlinx-coroutines-core-jvm",
            "add org.jetbrains.kotlinx:kotlinx-coroutines-core-jvm:1.11.0"),
    SERIALIZATION(
            "kotlinx.serialization.",
            "kotlinx/serialization/KSerializer",
            "kotlinx-serialization-core-jvm",
            "import the BOM org.jetbrains.kotlinx:kotlinx-serialization-bom:1.9.0"),
    KOTLINX_IO(
            "kotlinx.io.",
            "kotlinx/io/Buffer",
            "kotlinx-io-core-jvm",
            "add org.jetbrains.kotlinx:kotlinx-io-core-jvm:0.9.1"),
    KTOR("io.ktor.", "io/ktor/client/HttpClient", "ktor-client-core-jvm", "import the BOM io.ktor:ktor-bom:3.6.1"),
    JACKSON_2(
            "com.fasterxml.jackson.",
            "com/fasterxml/jackson/databind/ObjectMapper",
            "jackson-databind",
            "import the BOM com.fasterxml.jackson:jackson-bom:2.23.0"),
    JACKSON_3(
            "tools.jackson.",
            "tools/jackson/databind/ObjectMapper",
            "jackson-databind",
            "import the BOM tools.jackson:jackson-bom:3.3.0"),
    OKHTTP("okhttp3.", "okhttp3/OkHttpClient", "okhttp", "add com.squareup.okhttp3:okhttp:4.12.0"),
    OKIO("okio.", "okio/Buffer", "okio", "add com.squareup.okio:okio:3.6.0"),
    OPENTELEMETRY(
            "io.opentelemetry.",
            "io/opentelemetry/api/OpenTelemetry",
            "opentelemetry-api",
            "import the BOM io.opentelemetry:opentelemetry-bom:1.49.0"),
    MICROMETER(
            "io.micrometer.",
            "io/micrometer/core/instrument/MeterRegistry",
            "micrometer-core",
            "import the BOM io.micrometer:micrometer-bom:1.15.12"),
    LETTUCE("io.lettuce.", "io/lettuce/core/RedisClient", "lettuce-core", "add io.lettuce:lettuce-core:6.6.0.RELEASE"),
    JSON_SCHEMA(
            "com.networknt.schema.",
            "com/networknt/schema/SchemaRegistry",
            "json-schema-validator",
            "add com.networknt:json-schema-validator:2.0.8"),
    SLF4J("org.slf4j.", "org/slf4j/Logger", "slf4j-api", "add org.slf4j:slf4j-api:2.0.20");

    private static final Pattern VERSION_IN_JAR_NAME = Pattern.compile("-(\\d+\\.\\d[^/!]*)\\.jar!/[^!]*$");

    final String remedy;
    private final String packagePrefix;
    private final String landmarkClass;
    private final String artifact;

    Library(String packagePrefix, String landmarkClass, String artifact, String remedy) {
        this.packagePrefix = packagePrefix;
        this.landmarkClass = landmarkClass;
        this.artifact = artifact;
        this.remedy = remedy;
    }

    static @Nullable Library of(String className) {
        for (Library library : values()) {
            if (className.startsWith(library.packagePrefix)) {
                return library;
            }
        }
        return null;
    }

    /** The artifact, with its version where the name of its jar shows one. */
    String asFound() {
        String version = version();
        return version == null ? artifact : artifact + " " + version;
    }

    /** Null where the library is absent, or is merged into another jar. */
    @Nullable
    String version() {
        ClassLoader loader = Library.class.getClassLoader();
        URL place = loader == null ? null : loader.getResource(landmarkClass + ".class");
        Matcher name = VERSION_IN_JAR_NAME.matcher(String.valueOf(place));
        return name.find() && String.valueOf(place).contains(artifact + "-") ? name.group(1) : null;
    }
}
